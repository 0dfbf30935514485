using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>The structs and objects that a method creates.</summary>
internal sealed partial class Interpreter
{
    private Value Create(IObjectCreationOperation creation)
    {
        IMethodSymbol constructor = creation.Constructor ?? throw Unsupported(creation.Syntax);
        INamedTypeSymbol type = constructor.ContainingType;
        Place[] arguments = Arguments(creation.Arguments);
        if (type.VectorFields() is not null || sources.Declaration(type) is null)
        {
            return Initialize(type.IsValueType && arguments.Length == 0 ? Default(type) : Call(constructor, null, arguments, creation.Syntax), creation.Initializer);
        }

        if (type.IsReferenceType && type.BaseType?.SpecialType != SpecialType.System_Object)
        {
            throw Unsupported(creation.Syntax, $"a new {type.Name}, which has a base class,");
        }

        Place contents = paths.Variable(Blank(type)), created = type.IsValueType ? contents : paths.Variable(new Instance(contents));
        if (!(type.IsValueType && constructor.IsImplicitlyDeclared))
        {
            Construct(constructor, created, arguments, creation.Syntax);
        }

        return Initialize(created.Get(), creation.Initializer);
    }

    private void Construct(IMethodSymbol constructor, Place created, Place[] arguments, SyntaxNode at) => InFrame(Enter(constructor, created, arguments), at, () =>
    {
        bool isPrimary = sources.Declaration(constructor) is TypeDeclarationSyntax && !constructor.IsImplicitlyDeclared;
        var body = isPrimary ? null : sources.Body(constructor) as IConstructorBodyOperation;
        IOperation? initializer = body?.Initializer is IExpressionStatementOperation statement ? statement.Operation : body?.Initializer;
        if (initializer is IInvocationOperation { TargetMethod: var other } chained && other.ContainingType.OriginalDefinition.Same(constructor.ContainingType.OriginalDefinition))
        {
            if (!other.IsImplicitlyDeclared)
            {
                Construct(other, created, Arguments(chained.Arguments), at);
            }
        }
        else
        {
            InitializeMembers(constructor, created, isPrimary ? constructor.OriginalDefinition.Parameters : [], at);
        }

        return Finish(body?.BlockBody ?? body?.ExpressionBody);
    });

    private void InitializeMembers(IMethodSymbol constructor, Place created, IReadOnlyList<IParameterSymbol> primary, SyntaxNode at)
    {
        foreach (ISymbol member in constructor.ContainingType.GetMembers().Where(member => member is IFieldSymbol or IPropertySymbol && !member.IsStatic))
        {
            // A record's positional property is declared by its parameter.
            Value? value = sources.Initializer(member) is { } initial ? Evaluate(initial)
                : sources.Declaration(member) is ParameterSyntax
                    && primary.FirstOrDefault(parameter => parameter.Name == member.Name) is { } positional ? frame.Find(positional)!.Get()
                : null;
            if (value is not null)
            {
                Member(created, member, constructor.ContainingType, at).Set(value);
            }
        }

        foreach (IParameterSymbol parameter in primary)
        {
            Member(created, parameter, parameter.Type, at).Set(frame.Find(parameter)!.Get());
        }
    }

    private Value With(IWithOperation with) => Evaluate(with.Operand) switch
    {
        Composite copy => Initialize(copy, with.Initializer),
        Instance original when with.Type is INamedTypeSymbol type && type.Constructors.All(constructor =>
            constructor.IsImplicitlyDeclared || constructor.Parameters.Length != 1 || !constructor.Parameters[0].Type.Same(type)) =>
            Initialize(new Instance(paths.Variable(original.Contents.Get())), with.Initializer),
        _ => throw Unsupported(with.Syntax),
    };

    private Value Initialize(Value value, IObjectOrCollectionInitializerOperation? initializer)
    {
        Place target = paths.Variable(value);
        foreach (IOperation entry in initializer?.Initializers ?? [])
        {
            if (entry is not ISimpleAssignmentOperation { Target: IMemberReferenceOperation { Member: IFieldSymbol or IPropertySymbol { IsIndexer: false } } member } assignment)
            {
                throw Unsupported(entry.Syntax);
            }

            Value assigned = Evaluate(assignment.Value);
            if (member.Member is IPropertySymbol { SetMethod: { } setter } && value is not Composite { Code: not null }
                && member.Member.ContainingType.VectorFields() is null && sources.Body(setter) is not null)
            {
                Inline(setter, target, [paths.Variable(assigned)], entry.Syntax);
            }
            else
            {
                Member(target, member.Member, member.Type!, entry.Syntax).Set(assigned);
            }
        }

        return target.Get();
    }
}
