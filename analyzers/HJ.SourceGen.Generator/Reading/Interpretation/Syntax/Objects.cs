using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using static HJ.SourceGen.Reading.Interpretation.Refusals;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>The structs and objects that a method creates.</summary>
internal sealed class Objects(Interpreter reader)
{
    public Value Create(IObjectCreationOperation creation)
    {
        IMethodSymbol constructor = creation.Constructor ?? throw Unsupported(creation.Syntax);
        INamedTypeSymbol type = constructor.ContainingType;
        Place[] arguments = reader.Calls.Arguments(creation.Arguments);
        if (type.VectorFields() is not null || reader.Sources.Declaration(type) is null)
        {
            bool isDefault = type.IsValueType && arguments.Length == 0;
            return Initialize(isDefault ? Defaults.Of(type) : reader.Calls.Call(constructor, null, arguments, creation.Syntax), creation.Initializer);
        }

        if (type.IsReferenceType && type.BaseType?.SpecialType != SpecialType.System_Object)
        {
            throw Unsupported(creation.Syntax, $"a new {type.Name}, which has a base class,");
        }

        Place contents = reader.Paths.Variable(Defaults.Blank(type));
        Place created = type.IsValueType ? contents : reader.Paths.Variable(new Instance(contents));
        if (!(type.IsValueType && constructor.IsImplicitlyDeclared))
        {
            Construct(constructor, created, arguments, creation.Syntax);
        }

        return Initialize(created.Get(), creation.Initializer);
    }

    public Value With(IWithOperation with) => reader.Evaluate(with.Operand) switch
    {
        Composite copy => Initialize(copy, with.Initializer),
        Instance original when with.Type is INamedTypeSymbol type && !HasOwnCopyConstructor(type) =>
            Initialize(new Instance(reader.Paths.Variable(original.Contents.Get())), with.Initializer),
        _ => throw Unsupported(with.Syntax),
    };

    private static bool HasOwnCopyConstructor(INamedTypeSymbol type) =>
        type.Constructors.Any(constructor => constructor is { IsImplicitlyDeclared: false, Parameters.Length: 1 } && constructor.Parameters[0].Type.Same(type));

    /// <summary>The call of another constructor of the same type, if that runs code. A struct's implicit this() does not.</summary>
    private static IInvocationOperation? ChainedCall(IConstructorBodyOperation? body, INamedTypeSymbol type)
    {
        IOperation? initializer = body?.Initializer is IExpressionStatementOperation statement ? statement.Operation : body?.Initializer;
        return initializer is IInvocationOperation { TargetMethod: { IsImplicitlyDeclared: false } other } call
            && other.ContainingType.OriginalDefinition.Same(type.OriginalDefinition) ? call : null;
    }

    private void Construct(IMethodSymbol constructor, Place created, Place[] arguments, SyntaxNode at) =>
        reader.Stack.Run(reader.Calls.NewFrame(constructor, created, arguments), at, () =>
        {
            bool isPrimary = reader.Sources.Declaration(constructor) is TypeDeclarationSyntax && !constructor.IsImplicitlyDeclared;
            var body = isPrimary ? null : reader.Sources.Body(constructor) as IConstructorBodyOperation;
            if (ChainedCall(body, constructor.ContainingType) is { } chained)
            {
                Construct(chained.TargetMethod, created, reader.Calls.Arguments(chained.Arguments), at);
            }
            else
            {
                InitializeMembers(constructor.ContainingType, created, isPrimary ? constructor.OriginalDefinition.Parameters : [], at);
            }

            return reader.Statements.RunBody(body?.BlockBody ?? body?.ExpressionBody);
        });

    private void InitializeMembers(INamedTypeSymbol type, Place created, IReadOnlyList<IParameterSymbol> primary, SyntaxNode at)
    {
        foreach (ISymbol member in type.GetMembers().Where(member => member is IFieldSymbol or IPropertySymbol && !member.IsStatic))
        {
            if (InitialValue(member, primary) is { } value)
            {
                reader.Places.Member(created, member, type, at).Set(value);
            }
        }

        foreach (IParameterSymbol parameter in primary)
        {
            reader.Places.Member(created, parameter, parameter.Type, at).Set(reader.Stack.Top.Find(parameter)!.Get());
        }
    }

    private Value? InitialValue(ISymbol member, IReadOnlyList<IParameterSymbol> primary)
    {
        if (reader.Sources.Initializer(member) is { } initial)
        {
            return reader.Evaluate(initial);
        }

        // A record's positional property is declared by its parameter.
        IParameterSymbol? positional = reader.Sources.Declaration(member) is ParameterSyntax ? primary.FirstOrDefault(parameter => parameter.Name == member.Name) : null;
        return positional is null ? null : reader.Stack.Top.Find(positional)!.Get();
    }

    private Value Initialize(Value value, IObjectOrCollectionInitializerOperation? initializer)
    {
        Place target = reader.Paths.Variable(value);
        foreach (IOperation entry in initializer?.Initializers ?? [])
        {
            if (value is LocalList && entry is IInvocationOperation add)
            {
                reader.Calls.Call(add.TargetMethod, target, reader.Calls.Arguments(add.Arguments), entry.Syntax);
                continue;
            }

            if (entry is not ISimpleAssignmentOperation { Target: IMemberReferenceOperation { Member: IFieldSymbol or IPropertySymbol { IsIndexer: false } } member } assignment)
            {
                throw Unsupported(entry.Syntax);
            }

            Value assigned = reader.Evaluate(assignment.Value);
            if (reader.Properties.WrittenSetter(member.Member) is { } setter && value is not Composite { Code: not null })
            {
                reader.Calls.Inline(setter, target, [reader.Paths.Variable(assigned)], entry.Syntax);
            }
            else
            {
                reader.Places.Member(target, member.Member, member.Type!, entry.Syntax).Set(assigned);
            }
        }

        return target.Get();
    }
}
