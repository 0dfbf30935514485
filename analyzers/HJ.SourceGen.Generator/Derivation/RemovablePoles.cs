using HJ.SourceGen.Algebra;
using static HJ.SourceGen.Algebra.Functions;

namespace HJ.SourceGen.Derivation;

/// <summary>
/// Near q = 0 a quotient such as (1 − cos q)/q² has lost its digits, and its derivatives far more of them. So where a
/// function of one value z has a pole that cancels, its power series takes over near that point.
/// </summary>
internal sealed class RemovablePoles
{
    private const int LargestFunction = 3000, CandidatesPerPole = 8, Budget = 400_000;
    private const int TermsToDetect = 10, TermsToUse = 24;

    // The series serves as far as its last terms are below this part of its first.
    private const double Truncation = 1e-17;

    private readonly Node z;

    // The nodes that move only with z, and those among them that have a pole at z = 0 inside.
    private readonly HashSet<Node?> ofZ = [], polar = [];
    private readonly List<Expr> replaced = [], replacements = [];

    private RemovablePoles(Expr f, Node z)
    {
        this.z = z;
        ofZ.Add(z);
        foreach (Node node in Node.Reachable([f], node => node.Id > z.Id && node.Rate != Rate.PerCall))
        {
            if (node.Op is not (Op.Symbol or Op.Pair or Op.Sum or Op.Get or Op.Unknown) && !node.IsArray
                && node.Operands.All(operand => operand.Rate == Rate.PerCall || ofZ.Contains(operand)))
            {
                ofZ.Add(node);
                if (node.Operands.Any(polar.Contains) || (IsPole(node) && ((Expr)node.A).Substitute([z], [0]).IsZero))
                {
                    polar.Add(node);
                }
            }
        }
    }

    /// <summary>Without a function beside the pole, nothing could cancel it but by algebra that loses no digits.</summary>
    private bool MayCancel => polar.Count > 0 && ofZ.Any(node => node != z && (node!.Op >= Op.Pow || (node.Op == Op.Power && node.K != -1 && node.A != z)));

    public static Expr Patch(Expr f)
    {
        List<Node> nodes = Node.Reachable([f], node => node.Rate != Rate.PerCall);
        if (nodes.Count > LargestFunction || !nodes.Exists(IsPole))
        {
            return f;
        }

        Node[] candidates = [.. nodes.Where(IsPole).SelectMany(Inside).Distinct()];
        nodes[0].Graph.Attempt(Budget, () =>
        {
            HashSet<Node?> patched = [];
            foreach (Node z in candidates)
            {
                var poles = new RemovablePoles(f, z);
                z.Graph.Spend(nodes.Count / 16);
                if (poles.MayCancel && !poles.polar.Where(IsPole).All(patched.Contains) && poles.Visit(f))
                {
                    f = f.Substitute([.. poles.replaced], [.. poles.replacements]);
                    patched.UnionWith(poles.polar);
                }
            }

            return candidates;
        });
        return f;
    }

    private static bool IsPole(Node? node) => node is { Op: Op.Power, K: < 0 };

    /// <summary>What a pole's base is made of, outermost first.</summary>
    private static IEnumerable<Node> Inside(Node pole) =>
        Enumerable.Reverse(Node.Reachable([pole.A], node => node.Rate != Rate.PerCall)).Take(CandidatesPerPole);

    private static Expr Size(Expr x) => Select(Less(x, 0), -x, x);

    private static int[] PowersIn(Laurent series) => [.. Enumerable.Range(series.Lowest, series.Terms.Length).Where(power => !series[power].IsZero)];

    /// <summary>Finds the largest sums and products of z alone that can be patched, and says whether there are any.</summary>
    private bool Visit(Expr f)
    {
        var seen = new HashSet<Node>();
        for (var open = new Stack<Node?>([f.Node]); open.Count > 0;)
        {
            if (open.Pop() is not { } node || node.Id <= z.Id || !seen.Add(node))
            {
                continue;
            }

            List<Expr> parts = node.Op == Op.Add ? Sums.Terms(node) : node.Op == Op.Multiply && !ofZ.Contains(node) ? Factors(node) : [node];
            Expr? image = node.Op == Op.Add ? PatchSum(parts) : PatchProduct(parts);
            if (image is not null)
            {
                replaced.Add(node);
                replacements.Add(image.Value);
            }
            else
            {
                (parts.Count > 1 ? parts.Select(part => part.Node) : node.Operands).ToList().ForEach(open.Push);
            }
        }

        return replaced.Count > 0;
    }

    /// <summary>Poles may cancel between terms, as in coth q − 1/q. Terms that are regular by themselves are found later.</summary>
    private Expr? PatchSum(List<Expr> terms)
    {
        ILookup<bool, Expr> byPole = terms.ToLookup(term => polar.Contains(term.Node));
        return byPole[true].Count() > 1 ? Patched(Expr.Sum(byPole[true])) + Expr.Sum(byPole[false]) : null;
    }

    private Expr? PatchProduct(List<Expr> factors)
    {
        static Expr Product(IEnumerable<Expr> parts) => parts.Aggregate((Expr)1, (product, factor) => product * factor);
        ILookup<bool, Expr> byZ = factors.ToLookup(factor => ofZ.Contains(factor.Node));
        return factors.Exists(factor => polar.Contains(factor.Node)) ? Patched(Product(byZ[true])) * Product(byZ[false]) : null;
    }

    private List<Expr> Factors(Node product)
    {
        List<Expr> factors = [product];
        for (int i = 0; i < factors.Count; i++)
        {
            while (factors[i].Node is { Op: Op.Multiply, Rate: not Rate.PerCall } node && !ofZ.Contains(node))
            {
                z.Graph.Spend(1);
                factors.Add(node.B);
                factors[i] = node.A;
            }
        }

        return factors;
    }

    /// <summary>The series is in z, or in √z where that is a length.</summary>
    private Expr? Patched(Expr g) => Patched(g, degree: 1) ?? (Signs.IsNonNegative(z) ? Patched(g, degree: 2) : null);

    private Expr? Patched(Expr g, int degree)
    {
        if (Laurent.Of(g, z, 1, degree, TermsToDetect) is not { Lowest: >= 0 } rough || PowersIn(rough) is not { Length: > 1 } first)
        {
            return null;
        }

        // In the function's own unit of z, high powers of SI constants cannot leave the range of double.
        Expr unit = Power(Size(rough[first[0]] / rough[first[1]]), (double)degree / (first[1] - first[0]));
        if (Laurent.Of(g, z, unit, degree, TermsToUse) is not { Lowest: >= 0 } series || PowersIn(series).Where(power => power > 0).ToArray() is not { Length: > 3 } powers)
        {
            return null;
        }

        // Where a parameter makes any of this NaN, the state is not near.
        Expr Reach(int last) => unit * Power(Size(Truncation * series[powers[0]] / series[last]), (double)degree / (last - powers[0]));
        Expr a = Reach(powers[powers.Length - 1]), b = Reach(powers[powers.Length - 2]), reach = Select(Less(a, b), a, b);
        Expr isNear = degree == 1 ? Less((Expr)z * z, reach * reach) : Less(z, reach);
        return Select(isNear, Sum(series, Select(isNear, z, 0) / unit, degree), g);
    }

    /// <summary>The even and the odd powers apart, so that an even series in √z needs no root.</summary>
    private static Expr Sum(Laurent series, Expr x, int degree)
    {
        Expr w = degree == 1 ? x : Sqrt(x), square = degree == 1 ? x * x : x;
        Expr Half(int parity) => Vectors.Horner(
            Enumerable.Range(0, series.Lowest + series.Terms.Length).Where(power => power % 2 == parity).Select(power => series[power]), square);
        return Half(0) + w * Half(1);
    }
}
