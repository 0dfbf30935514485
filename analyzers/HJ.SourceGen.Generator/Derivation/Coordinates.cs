using HJ.SourceGen.Algebra;
using HJ.SourceGen.Kernels;

namespace HJ.SourceGen.Derivation;

/// <summary>The coordinates of the state, and the calculus on them. This is all that a scheme knows of how H reads the state.</summary>
/// <param name="section">A symbol and a name for each.</param>
internal abstract class Coordinates(Section section)
{
    public Section Section => section;

    public Expr[] X => section.Values;

    public string[] Names => section.Parts!;

    public Shape Shape => section.Shape;

    /// <summary>∂f/∂x for each coordinate.</summary>
    public abstract Expr[] Gradient(Expr f);

    /// <summary>The same times a weight, once <paramref name="then"/> has been applied.</summary>
    public abstract Expr[] Gradient(Expr f, Expr weight, Func<Expr[], Expr[]> then);

    /// <summary>The second derivatives among some coordinates, by their places in that list; or null if they couple repetitions.</summary>
    public abstract SortedDictionary<int, Expr>[]? Hessian(Expr f, int[] among);

    /// <summary>Expressions at another state, and with values for other symbols.</summary>
    public abstract Expr[] At(Expr[] expressions, Expr[] x, params (Expr Symbol, Expr Value)[] others);

    /// <summary>The coordinates that a node may stand for.</summary>
    public abstract IEnumerable<int> Of(Node node);

    /// <summary>The name of a coordinate, or null for any other node.</summary>
    public abstract string? NameOf(Node node);

    /// <summary>The coordinates that some expressions read.</summary>
    public HashSet<int> ReadBy(params IEnumerable<Expr> expressions) => [.. Node.Reachable(expressions).SelectMany(Of)];

    /// <summary>The state with other values for some coordinates.</summary>
    public Expr[] With(int[] indices, Expr[] values)
    {
        Expr[] x = [.. X];
        for (int i = 0; i < indices.Length; i++)
        {
            x[indices[i]] = values[i];
        }

        return x;
    }

    /// <summary>Expressions where some coordinates are 0.</summary>
    public Expr[] AtZero(Expr[] expressions, int[] indices) => At(expressions, With(indices, new Expr[indices.Length]));
}

/// <summary>A symbol for each coordinate.</summary>
internal sealed class SingleCoordinates(Expr[] x, string[] names) : Coordinates(new("x", x, names))
{
    private readonly Dictionary<Node, int> indices = x.Select((symbol, i) => (symbol.Node, i)).ToDictionary(pair => pair.Node!, pair => pair.i);

    public override Expr[] Gradient(Expr f) => Derivatives.Gradient(f, X);

    public override Expr[] Gradient(Expr f, Expr weight, Func<Expr[], Expr[]> then) => then(Gradient(f)).Times(weight);

    public override SortedDictionary<int, Expr>[] Hessian(Expr f, int[] among) =>
        Derivatives.Jacobian(Derivatives.Gradient(f, X.At(among)), X.At(among));

    public override Expr[] At(Expr[] expressions, Expr[] x, params (Expr Symbol, Expr Value)[] others)
    {
        (Expr Symbol, Expr Value)[] all = [.. X.Zip(x, (symbol, value) => (symbol, value)), .. others];
        return expressions.Substitute([.. all.Select(each => each.Symbol)], [.. all.Select(each => each.Value)]);
    }

    public override IEnumerable<int> Of(Node node) => indices.TryGetValue(node, out int index) ? [index] : [];

    public override string? NameOf(Node node) => indices.TryGetValue(node, out int index) ? Names[index] : null;
}
