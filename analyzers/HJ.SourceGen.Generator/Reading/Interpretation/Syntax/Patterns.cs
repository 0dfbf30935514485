using HJ.SourceGen.Algebra;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using static HJ.SourceGen.Algebra.Functions;
using static HJ.SourceGen.Reading.Interpretation.Refusals;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>Patterns, switch expressions and deconstruction.</summary>
internal sealed class Patterns(Interpreter reader)
{
    public Value Switch(ISwitchExpressionOperation choice) => Switch(choice, reader.Evaluate(choice.Value), first: 0);

    public Expr Match(IPatternOperation pattern, Value value, IOperation? guard)
    {
        Value matches = reader.Paths.Choose(Match(pattern, value), () => guard is null ? new Real(1) : reader.Evaluate(guard), () => new Real(0));
        return reader.Code.AsReal(matches, pattern.Syntax);
    }

    public Expr Match(IPatternOperation pattern, Value value) => Match(pattern, value, isUnwrapped: false);

    private Expr Match(IPatternOperation pattern, Value value, bool isUnwrapped)
    {
        // A test of the type is known to pass only for a struct of that very type.
        bool isCertain = pattern.InputType.IsValueType && pattern.InputType.Same(pattern.NarrowedType);
        return pattern switch
        {
            IDiscardPatternOperation => 1,
            IConstantPatternOperation { Value.ConstantValue: { HasValue: true, Value: null } } => Not(reader.Nulls.IsNotNull(value, pattern.Syntax)),
            IConstantPatternOperation or IRelationalPatternOperation when pattern.InputType.Underlying() is not null && !isUnwrapped => MatchContent(pattern, value),
            IConstantPatternOperation constant => Compare(BinaryOperatorKind.Equals, value, constant.Value),
            IRelationalPatternOperation relation => Compare(relation.OperatorKind, value, relation.Value),
            INegatedPatternOperation negation => Not(Match(negation.Pattern, value)),
            IBinaryPatternOperation { OperatorKind: BinaryOperatorKind.And } both => Provided(Match(both.LeftPattern, value), () => Match(both.RightPattern, Narrowed(value, both.RightPattern))),
            IBinaryPatternOperation either => Or(Match(either.LeftPattern, value), Match(either.RightPattern, value)),
            IDeclarationPatternOperation declaration when isCertain || declaration.MatchesNull => Bind(declaration.DeclaredSymbol, value),
            IRecursivePatternOperation { PropertySubpatterns.IsEmpty: true } tuple when isCertain => MatchParts(tuple, value),
            IRecursivePatternOperation { DeconstructionSubpatterns.IsEmpty: true } shape when isUnwrapped => MatchProperties(shape, value),
            IDeclarationPatternOperation declaration when isUnwrapped => Bind(declaration.DeclaredSymbol, value),
            ITypePatternOperation when isUnwrapped => 1,
            IDeclarationPatternOperation or IRecursivePatternOperation or ITypePatternOperation
                when !isUnwrapped && (pattern.InputType.Underlying() ?? pattern.InputType).Same(pattern.NarrowedType) => MatchContent(pattern, value),
            IDeclarationPatternOperation or ITypePatternOperation when value is RunTime { Code: { } code } && reader.Reads.CanNameType(pattern.NarrowedType) =>
                MatchType(pattern, code),
            _ => throw Unsupported(pattern.Syntax),
        };
    }

    public Expr Compare(BinaryOperatorKind kind, Value value, IOperation constant)
    {
        ITypeSymbol truth = reader.Sources.Model(constant.Syntax.SyntaxTree).Compilation.GetSpecialType(SpecialType.System_Boolean);
        Value result = reader.Operators.Operate(new(kind, truth, constant.Syntax.Parent!), new(value, constant.Type), new(reader.Evaluate(constant), constant.Type));
        return reader.Code.AsReal(result, constant.Syntax);
    }

    public Unusable Deconstruct(IDeconstructionAssignmentOperation assignment)
    {
        Action<Typed> receive = Receiver(assignment.Target);
        IOperation source = assignment.Value is IConversionOperation { IsImplicit: true, OperatorMethod: null } conversion ? conversion.Operand : assignment.Value;
        receive(new(reader.Evaluate(source), source.Type));
        return new("the value of a deconstruction");
    }

    /// <summary>Finds the places of a deconstruction, which C# does before it evaluates the right side.</summary>
    public Action<Typed> Receiver(IOperation target)
    {
        if ((target is IDeclarationExpressionOperation declaration ? declaration.Expression : target) is not ITupleOperation tuple)
        {
            Place place = reader.Places.Locate(target);
            return given => place.Set(reader.Conversions.Coerce(given.Value, target.Type, target.Syntax));
        }

        Action<Typed>[] parts = [.. tuple.Elements.Select(Receiver)];
        return given =>
        {
            Value[] items = Items(given, parts.Length, target.Syntax);
            for (int i = 0; i < parts.Length; i++)
            {
                parts[i](new(items[i], given.Type is INamedTypeSymbol { IsTupleType: true } whole ? whole.TupleElements[i].Type : null));
            }
        };
    }

    /// <summary>The parts of a tuple, a vector, or a record that has only the Deconstruct that the compiler wrote.</summary>
    private Value[] Items(Typed whole, int count, SyntaxNode at)
    {
        if (whole.Value is RunTime record && NamesOfItems(new(record, record.Type), count).Select(name => record.Type.GetMembers(name).OfType<IPropertySymbol>().FirstOrDefault()).ToArray() is var parts
            && parts.Length == count && parts.All(part => part is not null))
        {
            return [.. parts.Select(part => reader.OuterMembers.Read(record, part!, part!.Type, at))];
        }

        string[] names = [.. NamesOfItems(whole, count)];
        return whole.Value is Composite { Fields: var fields } && names.Length == count && names.All(fields.ContainsKey)
            ? [.. names.Select(name => fields[name])]
            : throw Unsupported(at, "this deconstruction");
    }

    private static IEnumerable<string> NamesOfItems(Typed whole, int count)
    {
        IMethodSymbol[] methods = [.. whole.Type?.GetMembers("Deconstruct").OfType<IMethodSymbol>() ?? []];
        if (whole.Type.Is("System.Collections.Generic", "KeyValuePair"))
        {
            return ["Key", "Value"];
        }

        if (methods.Length == 1 && (methods[0].IsImplicitlyDeclared || whole.Type.VectorFields() is not null))
        {
            return methods[0].Parameters.Select(parameter => parameter.Name);
        }

        return whole is { Type: null, Value: Composite vector } && vector.Fields.Keys.All(name => name is "X" or "Y" or "Z")
            ? vector.Fields.Keys.OrderBy(name => name, StringComparer.Ordinal)
            : Enumerable.Range(0, count).Select(Composite.Item);
    }

    private Value Switch(ISwitchExpressionOperation choice, Value value, int first)
    {
        for (int i = first; i < choice.Arms.Length; i++)
        {
            ISwitchExpressionArmOperation arm = choice.Arms[i];
            if (Match(arm.Pattern, value, arm.Guard) is { IsZero: false } matches)
            {
                return reader.Paths.Choose(matches, () => reader.Evaluate(arm.Value), () => Switch(choice, value, i + 1));
            }
        }

        throw reader.Paths.EndByThrow();
    }

    private Value Narrowed(Value value, IPatternOperation pattern) => pattern.InputType.Underlying() is null && pattern.InputType.IsValueType ? reader.Nulls.Unwrap(value) : value;

    /// <summary>A second test that is made only where a first has passed. What it binds stays bound.</summary>
    private Expr Provided(Expr first, Func<Expr> second) => reader.Code.AsReal(reader.Paths.Choose(first, () => new Real(second()), () => new Real(0)), null!);

    private Expr MatchContent(IPatternOperation pattern, Value value) =>
        Provided(reader.Nulls.IsNotNull(value, pattern.Syntax), () => Match(pattern, reader.Nulls.Unwrap(value), isUnwrapped: true));

    private Expr MatchType(IPatternOperation pattern, string code) => Provided(
        reader.Code.Condition($"({code} is {pattern.NarrowedType.Code()})"),
        () => Bind((pattern as IDeclarationPatternOperation)?.DeclaredSymbol, reader.Code.ToValue($"(({pattern.NarrowedType.Code()})(object){code})", pattern.NarrowedType)));

    private Expr MatchProperties(IRecursivePatternOperation shape, Value value) =>
        shape.PropertySubpatterns.Aggregate(Bind(shape.DeclaredSymbol, value), (matches, part) => Provided(matches, () =>
        {
            Place holder = reader.Paths.Variable(value);
            Value member = part.Member switch
            {
                IFieldReferenceOperation { Instance: IInstanceReferenceOperation } field => reader.Places.Member(holder, field.Field, field.Field.Type, part.Syntax).Get(),
                IPropertyReferenceOperation { Instance: IInstanceReferenceOperation } property => reader.Properties.Locate(property, holder).Get(),
                _ => throw Unsupported(part.Syntax),
            };
            return Match(part.Pattern, member);
        }));

    private Expr MatchParts(IRecursivePatternOperation tuple, Value value)
    {
        Value[] items = Items(new(value, tuple.InputType), tuple.DeconstructionSubpatterns.Length, tuple.Syntax);
        return tuple.DeconstructionSubpatterns.Zip(items, (part, item) => Match(part, item)).Aggregate(Bind(tuple.DeclaredSymbol, value), And);
    }

    private Expr Bind(ISymbol? variable, Value value)
    {
        if (variable is not null)
        {
            reader.Stack.Top.Variables[variable] = reader.Paths.Variable(value);
        }

        return 1;
    }
}
