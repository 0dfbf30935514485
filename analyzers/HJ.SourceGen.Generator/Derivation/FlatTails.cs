using HJ.SourceGen.Algebra;
using static HJ.SourceGen.Algebra.Functions;

namespace HJ.SourceGen.Derivation;

/// <summary>
/// Far out, 1/cosh q is 0 while its derivative would be 0 times infinity. So an exponential under a function that tames it
/// is written as M·eˢ, where M is moderate and s is a whole number. Any s gives the same function, so s needs no derivative.
/// </summary>
internal sealed class FlatTails
{
    // Up to this argument s is 0. Beyond it cosh and exp/2 are the same to the last bit.
    private const double LargestArgument = 24;

    // Exp(−a), Tanh a and Atan a are flat to the last bit from this size on. The test of that must itself stay finite.
    private const double Saturated = 1e18, LargestTested = 600;

    private readonly Dictionary<Node, (Expr M, Expr S)> scaled = [];

    public static Expr Tame(Expr f) => f.Rewrite(new FlatTails().Image);

    private static Expr Surplus(Expr u) => Select(Less(LargestArgument, u), Call(Op.Round, u) - LargestArgument, 0);

    private static Expr Clamped(Expr m, Expr s)
    {
        Expr tested = m * Exp(Select(Less(s, LargestTested), s, LargestTested)), isHigh = Less(Saturated, tested), isFlat = Or(isHigh, Less(tested, -Saturated));
        return Select(isFlat, Select(isHigh, Saturated, -Saturated), m * Exp(Select(isFlat, 0, s)));
    }

    /// <summary>Only what lies under such a function is scaled, so that a sum of exponentials costs nothing more.</summary>
    private static bool Grows(Node? node, int depth = 0) => node is { Rate: not Rate.PerCall } && depth < 8 && node.Op switch
    {
        Op.Exp or Op.Cosh or Op.Sinh => true,
        Op.Add or Op.Scale or Op.Multiply => Grows(node.A, depth + 1) || Grows(node.B, depth + 1),
        Op.Power => node.K > 0 && Grows(node.A, depth + 1),
        Op.Select => Grows(node.B, depth + 1) || Grows(node.C, depth + 1),
        _ => false,
    };

    private Expr? Image(Node node, Expr a, Expr b, Expr c)
    {
        bool tames = node.Op is Op.Pow or Op.Log or Op.Exp or Op.Tanh or Op.Atan || node is { Op: Op.Power, K: < 0 };
        if (!tames || !Grows(a.Node))
        {
            return null;
        }

        (Expr m, Expr s) = Scale(a);
        return node.Op switch
        {
            Op.Power => Power(m, node.K) * Exp(node.K * s),
            Op.Pow => Pow(m, b) * Exp(b * s),
            Op.Log => Log(m) + s,
            _ => Call(node.Op, Clamped(m, s)),
        };
    }

    private (Expr M, Expr S) Scale(Expr x)
    {
        if (!Grows(x.Node))
        {
            return (x, 0);
        }

        if (!scaled.TryGetValue(x.Node!, out (Expr M, Expr S) parts))
        {
            parts = scaled[x.Node!] = Scale(x.Node!);
        }

        return (x.Factor * parts.M, parts.S);
    }

    private (Expr M, Expr S) Scale(Node node)
    {
        if (node.Op is Op.Exp or Op.Cosh or Op.Sinh)
        {
            Expr u = node.A, above = Surplus(u), below = node.Op == Op.Exp ? 0 : Surplus(-u);
            return (Call(node.Op, u - (above - below)), above + below);
        }

        (Expr ma, Expr sa) = Scale(node.Op == Op.Select ? (Expr)node.B : node.A);
        (Expr mb, Expr sb) = Scale(node.Op == Op.Select ? (Expr)node.C : node.B is null ? 1 : (Expr)node.B);
        Expr larger = sa.IsZero ? sb : sb.IsZero ? sa : Select(Less(sa, sb), sb, sa);
        return node.Op switch
        {
            Op.Scale => (node.K * ma, sa),
            Op.Multiply => (ma * mb, sa + sb),
            Op.Power => (Power(ma, node.K), node.K * sa),
            Op.Select => (Select(node.A, ma, mb), Select(node.A, sa, sb)),
            _ => (ma * Exp(sa - larger) + node.K * mb * Exp(sb - larger), larger),
        };
    }
}
