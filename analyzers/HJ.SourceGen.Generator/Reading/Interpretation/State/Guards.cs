using HJ.SourceGen.Algebra;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>Conditions on parameters as C#. What a method reads under such a condition must not be read without it.</summary>
/// <param name="codeOfSymbol">The code of a parameter's symbol.</param>
/// <param name="loops">The loops that are kept, if any are. What a loop reads is not read if it has no iterations.</param>
internal sealed class Guards(Func<Node, string?> codeOfSymbol, LoopLog? loops)
{
    private const int LongestCode = 2000;

    private readonly Dictionary<Node, string?> conditions = [];

    private Logic Logic => field ??= new(node => Code(node) is not null);

    /// <summary>A condition on parameters alone that holds wherever this one can.</summary>
    public Expr Of(Expr condition) => Logic.Possible(loops is null ? condition : Functions.And(loops.AreEntered, condition));

    /// <summary>The code of a condition, or null if it depends on the state or is too long.</summary>
    public string? Code(Expr condition)
    {
        if (condition.Node is not { } node)
        {
            return Literals.Of(!condition.IsZero);
        }

        if (!conditions.TryGetValue(node, out string? code))
        {
            code = conditions[node] = node.Rate != Rate.PerCall ? null : node.Op switch
            {
                Op.Less => Join("({0} < {1})", Number(node.A), Number(node.B)),
                Op.Equal => Join("({0} == {1})", Number(node.A), Number(node.B)),
                Op.Select when (Expr)node.B == 0 && (Expr)node.C == 1 => Join("!{0}", Code(node.A)),
                Op.Select when (Expr)node.C == 0 => Join("({0} && {1})", Code(node.A), Code(node.B)),
                Op.Select => Join("({0} ? {1} : {2})", Code(node.A), Code(node.B), Code(node.C)),
                _ => null,
            };
        }

        return code;
    }

    /// <summary>Code that is run only if one of some conditions on parameters holds. Otherwise it gives 1, which harms no formula.</summary>
    public string Guarded(string code, IReadOnlyCollection<Expr> conditions)
    {
        string?[] tests = [.. conditions.Select(Code).OrderBy(test => test, StringComparer.Ordinal)];
        return conditions.Contains(1) || tests.Contains(null) ? code : $"{string.Join(" || ", tests)} ? {code} : 1";
    }

    private static string? Join(string format, params string?[] parts) =>
        parts.Contains(null) || parts.Sum(part => part!.Length) > LongestCode ? null : string.Format(null, format, parts);

    /// <summary>The code of a parameter, a constant or a choice among those, or null for other arithmetic.</summary>
    public string? Number(Expr x, int depth = 0) => depth > 8 || (x.Factor != 1 && !x.IsConstant) ? null : x.Node switch
    {
        null => $"({Literals.Of(x.Factor)})",
        { Op: Op.Symbol or Op.Word } symbol => codeOfSymbol(symbol) is { } code ? $"((double){code})" : null,
        { Op: Op.Scale, K: -1 } negated => Join("(-{0})", Number(negated.A, depth + 1)),
        { Op: Op.Less or Op.Equal } => Join("({0} ? 1d : 0d)", Code(x)),
        { Op: Op.Select } choice => Join("({0} ? {1} : {2})", Code(choice.A), Number(choice.B, depth + 1), Number(choice.C, depth + 1)),
        _ => null,
    };
}
