using HJ.SourceGen.Algebra;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using static HJ.SourceGen.Algebra.Functions;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>Patterns, switch expressions and deconstruction.</summary>
internal sealed partial class Interpreter
{
    private Value Switch(ISwitchExpressionOperation choice, Value value, int first)
    {
        for (int i = first; i < choice.Arms.Length; i++)
        {
            ISwitchExpressionArmOperation arm = choice.Arms[i];
            if (Match(arm.Pattern, value, arm.Guard) is { IsZero: false } matches)
            {
                return Choose(matches, () => Evaluate(arm.Value), () => Switch(choice, value, i + 1));
            }
        }

        throw EndPath();
    }

    private Expr Match(IPatternOperation pattern, Value value, IOperation? guard) =>
        AsReal(Choose(Match(pattern, value), () => guard is null ? new Real(1) : Evaluate(guard), () => new Real(0)), pattern.Syntax);

    private Expr Match(IPatternOperation pattern, Value value)
    {
        // A test of the type is known to pass only for a struct of that very type.
        bool isCertain = pattern.InputType.IsValueType && pattern.InputType.Same(pattern.NarrowedType);
        return pattern switch
        {
            IDiscardPatternOperation => 1,
            IConstantPatternOperation constant => Compare(BinaryOperatorKind.Equals, value, constant.Value),
            IRelationalPatternOperation relation => Compare(relation.OperatorKind, value, relation.Value),
            INegatedPatternOperation negation => Not(Match(negation.Pattern, value)),
            IBinaryPatternOperation both => both.OperatorKind == BinaryOperatorKind.And
                ? And(Match(both.LeftPattern, value), Match(both.RightPattern, value))
                : Or(Match(both.LeftPattern, value), Match(both.RightPattern, value)),
            IDeclarationPatternOperation declaration when isCertain || declaration.MatchesNull => Bind(declaration.DeclaredSymbol, value),
            IRecursivePatternOperation { PropertySubpatterns.IsEmpty: true } tuple when isCertain => tuple.DeconstructionSubpatterns
                .Zip(Items(value, pattern.InputType, tuple.DeconstructionSubpatterns.Length, pattern.Syntax), Match).Aggregate(Bind(tuple.DeclaredSymbol, value), And),
            _ => throw Unsupported(pattern.Syntax),
        };
    }

    private Expr Bind(ISymbol? variable, Value value)
    {
        if (variable is not null)
        {
            frame.Variables[variable] = paths.Variable(value);
        }

        return 1;
    }

    private Expr Compare(BinaryOperatorKind kind, Value value, IOperation constant)
    {
        ITypeSymbol truth = sources.Model(constant.Syntax.SyntaxTree).Compilation.GetSpecialType(SpecialType.System_Boolean);
        return AsReal(Operate(kind, (value, constant.Type), (Evaluate(constant), constant.Type), truth, constant.Syntax.Parent!), constant.Syntax);
    }

    private Unusable Deconstruct(IDeconstructionAssignmentOperation assignment)
    {
        Action<Value, ITypeSymbol?> receive = Receiver(assignment.Target);
        IOperation source = assignment.Value is IConversionOperation { IsImplicit: true, OperatorMethod: null } conversion ? conversion.Operand : assignment.Value;
        receive(Evaluate(source), source.Type);
        return new Unusable("the value of a deconstruction");
    }

    /// <summary>Finds the places of a deconstruction, which C# does before it evaluates the right side.</summary>
    private Action<Value, ITypeSymbol?> Receiver(IOperation target)
    {
        if ((target is IDeclarationExpressionOperation declaration ? declaration.Expression : target) is not ITupleOperation tuple)
        {
            Place place = Locate(target);
            return (value, _) => place.Set(Coerce(value, target.Type, target.Syntax));
        }

        Action<Value, ITypeSymbol?>[] parts = [.. tuple.Elements.Select(Receiver)];
        return (value, type) =>
        {
            Value[] items = Items(value, type, parts.Length, target.Syntax);
            for (int i = 0; i < parts.Length; i++)
            {
                parts[i](items[i], type is INamedTypeSymbol { IsTupleType: true } whole ? whole.TupleElements[i].Type : null);
            }
        };
    }

    /// <summary>The parts of a tuple, a vector, or a record that has only the Deconstruct that the compiler wrote.</summary>
    private static Value[] Items(Value value, ITypeSymbol? type, int count, SyntaxNode at)
    {
        IMethodSymbol[] written = [.. type?.GetMembers("Deconstruct").OfType<IMethodSymbol>() ?? []];
        IEnumerable<string> names = written.Length == 1 && (written[0].IsImplicitlyDeclared || type.VectorFields() is not null)
            ? written[0].Parameters.Select(parameter => parameter.Name)
            : type is null && value is Composite vector && vector.Fields.Keys.All(name => name is "X" or "Y" or "Z")
                ? vector.Fields.Keys.OrderBy(name => name, StringComparer.Ordinal)
            : Enumerable.Range(0, count).Select(Composite.Item);
        return value is Composite { Fields: var fields } && names.Count() == count && names.All(fields.ContainsKey)
            ? [.. names.Select(name => fields[name])] : throw Unsupported(at, "this deconstruction");
    }
}
