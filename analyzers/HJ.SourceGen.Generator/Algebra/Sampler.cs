namespace HJ.SourceGen.Algebra;

/// <summary>Tests identities by evaluating them at fixed pseudo-random points, against a running bound on the rounding error.</summary>
/// <param name="small">Symbols that are to stay near 0.</param>
internal sealed class Sampler(params Expr[] small)
{
    private const double Tolerance = 1e-12;

    // Positive points suit roots and logarithms; the others reach further branches.
    private static readonly (double Size, bool IsSigned)[] Points = [(0.5, false), (1.5, true), (0.2, false), (0.7, true), (4, false)];

    private readonly HashSet<Node?> small = [.. small.Select(x => x.Node)];
    private readonly Dictionary<Node, (double Value, double Bound)>[] known = [.. Points.Select(_ => new Dictionary<Node, (double, double)>())];

    /// <summary>A number in (0.5, 1.5) that looks random.</summary>
    public static double Scatter(int seed)
    {
        ulong bits = ((ulong)seed + 1) * 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 31)) * 0xD6E8FEB86659FD93;
        return 0.5 + ((bits ^ (bits >> 32)) & 0xFFFFFF) / (double)0x1000000;
    }

    /// <summary>Whether the expression is 0 but for rounding wherever it is finite.</summary>
    public bool Vanishes(Expr x) => x.IsZero || Enumerable.Range(0, Points.Length).All(point => At(point, x) is var (value, bound) && !(Math.Abs(value) > Tolerance * bound));

    public double Value(Expr x) => At(0, x).Value;

    private (double Value, double Bound) At(int point, Expr x)
    {
        Dictionary<Node, (double Value, double Bound)> values = known[point];
        (double Value, double Bound) Of(Node? node) => node is null ? default : values[node];
        foreach (Node node in Node.Reachable([x], node => !values.ContainsKey(node)))
        {
            node.Graph.Spend(point == 0 ? 1 : 0);
            ((double a, double da), (double b, double db)) = (Of(node.A), Of(node.B));

            // An outside function stands for one with no special properties.
            double F(double u, double v) => node.Op switch
            {
                Op.Pair => u + Scatter(0) * v,
                Op.Call => 1.5 + Math.Sin(u + node.K),
                Op.Sloped => Of(node.Operands.Last()).Value,
                _ => Functions.Apply(node.Op, node.K, u, v, Of(node.C).Value, node.B is not null).Factor,
            };
            double value = IsFree(node) ? Pick(point, node) : F(a, b);
            const double Nudge = 1e-14;
            values[node] = (value, Math.Abs(value) + node.Op switch
            {
                _ when node.IsJump || node.A is null || IsFree(node) => 0,
                Op.Add => da + Math.Abs(node.K) * db,
                Op.Multiply => Math.Abs(a) * db + Math.Abs(b) * da,
                Op.Select => Of(a != 0 ? node.B : node.C).Bound,
                _ => (Math.Abs(F(a + Nudge * da, b) - value) + Math.Abs(F(a, b + Nudge * db) - value)) / Nudge,
            });
        }

        return x.Node is null ? (x.Factor, 0) : (x.Factor * values[x.Node].Value, Math.Abs(x.Factor) * values[x.Node].Bound);
    }

    /// <summary>What loops and tables give may be anything, as a symbol may.</summary>
    private static bool IsFree(Node node) => node.Op is Op.Symbol or (>= Op.Whole and <= Op.Check);

    private double Pick(int point, Node symbol)
    {
        int seed = 2 * (symbol.Id * Points.Length + point);
        return Scatter(seed) * (small.Contains(symbol) ? 0.05 : Points[point].Size) * (Points[point].IsSigned && Scatter(seed + 1) < 1 ? -1 : 1);
    }
}
