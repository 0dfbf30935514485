using HJ.SourceGen.Algebra;
using static HJ.SourceGen.Algebra.Functions;

namespace HJ.SourceGen.Schemes;

/// <summary>
/// What in the formula of H could hide between two stages. A polynomial in resolved coordinates cannot, so it is enough to
/// watch the argument of every other function.
/// </summary>
/// <param name="RealPoles">Values at whose zeros H is singular, such as r² under 1/r.</param>
/// <param name="ComplexPoles">Values u² + c². Their zeros are near the orbit where u passes the part in which a function of it changes.</param>
/// <param name="Angles">The arguments of sines and cosines.</param>
/// <param name="Switches">Values that change their sign where a condition does.</param>
internal sealed record Watched(Expr[] RealPoles, Expr[] ComplexPoles, Expr[] Angles, Expr[] Switches)
{
    // An exponential has no pole. This lets its argument move by about 7 near 0, and in proportion to its size far from there.
    private const double WidthOfExponential = 6;

    // A sine inside another function makes higher harmonics, so it counts as raised to this power.
    private const double PowerWithinFunction = 6;
    private const double HighestPower = 1024;

    public static Watched In(Expr[] formulas, Func<Node, bool> isOpaque, params Expr[] harmlessUnderLog)
    {
        Expr[] unfolded = [.. formulas, .. Recurrences.In(formulas).Select(Recurrences.Unfolded)];
        List<Node> nodes = Node.Reachable(unfolded, node => node.Rate != Rate.PerCall && !node.IsOpen);
        Dictionary<Node, double> powers = Powers(nodes);
        List<Expr> real = [], complex = [], switches = [];
        var angles = new Dictionary<Node, double>();
        void AddAngle(Expr angle, double power)
        {
            // sinⁿ has peaks of width 1/√n.
            angles.TryGetValue(angle.Node!, out double known);
            angles[angle.Node!] = Math.Max(known, Math.Abs(angle.Factor) * Math.Sqrt(power));
        }

        foreach (Node node in nodes)
        {
            (Expr a, Expr b) = (node.A, node.B);
            switch (node.Op)
            {
                case Op.Log:
                    real.AddRange(Factors(a).Except(harmlessUnderLog));
                    break;
                case Op.Power or Op.Cbrt:
                    real.AddRange(Factors(a));
                    break;
                case Op.Pow:
                    real.AddRange(Factors(a));
                    complex.Add(b.Rate == Rate.PerCall ? 0 : Softened(b * Log(a), WidthOfExponential));
                    break;
                case Op.Atan2:
                    real.Add(a * a + b * b);
                    break;
                case Op.Asin or Op.Acos or Op.Atanh or Op.Acosh:
                    real.Add(1 - a * a);
                    break;
                case Op.Atan or Op.Asinh:
                    complex.Add(Softened(a, 1));
                    break;
                case Op.Tanh:
                    complex.Add(Softened(a, Math.PI / 2));
                    break;
                case Op.Exp or Op.Sinh or Op.Cosh:
                    complex.Add(Softened(a, powers[node] < PowerWithinFunction ? WidthOfExponential : Math.PI / 2));
                    break;
                case Op.Tan:
                    real.Add(Cos(a));
                    AddAngle(a, PowerWithinFunction);
                    break;
                case Op.Sloped when node.Operands is { Length: 3 } operands && !isOpaque(operands[2]):
                    // A special function changes within a few units of its argument near 0, and no faster than a wave beyond.
                    complex.Add(Softened(operands[0], Math.PI / 2));
                    break;
                case Op.Sin or Op.Cos:
                    AddAngle(a, powers[node]);
                    break;

                // The place of a jump inside an outside function cannot be solved for.
                case Op.Less when !node.Links.Any(side => side is { Op: Op.Sloped, A: { } whole } && isOpaque(whole)):
                    switches.Add(a - b);
                    break;
                case Op.Floor or Op.Round:
                    switches.Add(Alternating(node));
                    AddAngle(Math.PI * a, PowerWithinFunction);
                    break;
            }
        }

        return new(Distinct(real), Distinct(complex), [.. angles.OrderBy(angle => angle.Key.Id).Select(angle => angle.Value * (Expr)angle.Key)], Distinct(switches));
    }

    public Watched Where(Func<Expr, bool> isKept) =>
        new([.. RealPoles.Where(isKept)], [.. ComplexPoles.Where(isKept)], [.. Angles.Where(isKept)], [.. Switches.Where(isKept)]);

    /// <summary>sin πa for Floor and cos πa for Round, written so that the sign changes at the very bit at which the whole number does.</summary>
    private static Expr Alternating(Node whole)
    {
        Expr angle = Math.PI * ((Expr)whole.A - whole), parity = whole - 2 * Call(Op.Floor, (Expr)whole / 2);
        return (1 - 2 * parity) * (whole.Op == Op.Floor ? Sin(angle) : Cos(angle));
    }

    private static Expr Softened(Expr u, double width) => u * u + width * width;

    /// <summary>Only the zeros matter, so constant factors go.</summary>
    private static Expr[] Distinct(IEnumerable<Expr> values) =>
        [.. values.Where(value => value.Rate != Rate.PerCall).Select(value => value.Node!).Distinct().Select(node => (Expr)node)];

    /// <summary>The factors of a base that can be 0. As q and not q², a wall changes its sign where it is crossed.</summary>
    private static IEnumerable<Expr> Factors(Expr product)
    {
        var seen = new HashSet<Node>();
        for (var open = new Stack<Node?>([product.Node]); open.Count > 0;)
        {
            if (open.Pop() is not { Rate: not Rate.PerCall } node || !seen.Add(node))
            {
                continue;
            }

            if (node.Op is Op.Multiply or Op.Scale)
            {
                Array.ForEach(node.Operands, open.Push);
            }
            else if (node.Op != Op.Power && !IsPositiveExponential(node))
            {
                // A power has its own base watched already.
                yield return node;
            }
        }
    }

    /// <summary>Cosh(u) or 1 + Exp(u). Its zeros are those that the watch on u stands for, and its growth far from them is harmless.</summary>
    private static bool IsPositiveExponential(Node node) => node.Op is Op.Exp or Op.Cosh || node is { Op: Op.Add, K: > 0, A.Op: Op.Exp or Op.Cosh, B: null };

    /// <summary>About the highest power to which H raises each node.</summary>
    private static Dictionary<Node, double> Powers(List<Node> nodes)
    {
        Dictionary<Node, double> powers = nodes.ToDictionary(node => node, _ => 1.0);
        for (int i = nodes.Count - 1; i >= 0; i--)
        {
            Node node = nodes[i];
            double factor = node.Op switch
            {
                Op.Multiply => node.A == node.B ? 2 : 1,
                Op.Add or Op.Scale or Op.Select => 1,
                _ => PowerWithinFunction,
            };
            foreach (Node operand in node.Operands.Where(powers.ContainsKey))
            {
                powers[operand] = Math.Min(HighestPower, Math.Max(powers[operand], powers[node] * factor));
            }
        }

        return powers;
    }
}
