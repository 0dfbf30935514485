namespace HJ.SourceGen.Algebra;

/// <summary>Builds the nodes that are not sums or products, and folds them where their arguments are constant.</summary>
internal static class Functions
{
    private const int LargestUnrolledPower = 1024;

    public static Expr Sqrt(Expr x) => Power(x, 0.5);

    public static Expr Sin(Expr x) => x.Factor < 0 ? -Call(Op.Sin, -x) : Call(Op.Sin, x);

    public static Expr Cos(Expr x) => Call(Op.Cos, x.Factor < 0 ? -x : x);

    public static Expr Log(Expr x) => Call(Op.Log, x);

    public static Expr Exp(Expr x) => Call(Op.Exp, x);

    public static Expr Pow(Expr x, Expr exponent) => exponent.IsConstant ? Power(x, exponent.Factor) : Call(Op.Pow, x, exponent);

    public static Expr Power(Expr x, double exponent)
    {
        if (x.Node is not { } node)
        {
            return exponent == 0.5 ? Math.Sqrt(x.Factor) : Math.Pow(x.Factor, exponent);
        }

        bool isInteger = exponent == Math.Floor(exponent);
        if (isInteger && node.Op == Op.Power && (exponent == -1 || Signs.IsNonNegative(node.A)))
        {
            // (√u)² = u is smooth at u = 0, and 1/√u needs one recurrence where its parts need two.
            return Math.Pow(x.Factor, exponent) * Power(node.A, node.K * exponent);
        }

        if (isInteger && exponent != -1)
        {
            // Products, because the recurrence of a general power divides by its base.
            return Math.Abs(exponent) > LargestUnrolledPower ? Call(Op.Pow, x, exponent)
                : exponent < 0 ? IntegerPower(Power(x, -1), (int)-exponent)
                : IntegerPower(x, (int)exponent);
        }

        return isInteger || x.Factor > 0
            ? Math.Pow(x.Factor, exponent) * (Expr)node.Graph.Make(Op.Power, node, k: exponent)
            : node.Graph.Make(Op.Power, node.Graph.Materialise(x), k: exponent);
    }

    /// <summary>
    /// A value that every use sees with the same rounding. If its factors were merged into the constants of each use, a
    /// map that keeps a Casimir for any value would lose the same fraction of an ulp in every step.
    /// </summary>
    public static Expr Seal(Expr x) => x switch
    {
        { IsConstant: true } => x,
        { Factor: < 0 } => -Seal(-x),

        // A power of two changes no rounding, and costs nothing inside.
        { Node: { Op: Op.Seal } inner, Factor: 0.5 or 1 or 2 } => Seal(x.Factor * (inner.A!.Op == Op.Scale ? inner.A.K * (Expr)inner.A.A : inner.A)),
        _ => Call(Op.Seal, x),
    };

    public static Expr Less(Expr x, Expr y) => IsInfinite(x) && IsFinite(y) ? Less(x, 0) : IsInfinite(y) && IsFinite(x) ? Less(0, y) : Call(Op.Less, x, y);

    public static Expr Equal(Expr x, Expr y) => Call(Op.Equal, x, y);

    // Logic is made of selections, so that what a condition cuts off is known not to be needed.
    public static Expr Not(Expr condition) => Select(condition, 0, 1);

    public static Expr And(Expr a, Expr b) => b == 1 || a == b ? a : Select(a, b, 0);

    public static Expr Or(Expr a, Expr b) => b.IsZero || a == b ? a : !a.IsConstant && (a == Not(b) || b == Not(a)) ? 1 : Select(a, 1, b);

    public static Expr Select(Expr condition, Expr whenTrue, Expr whenFalse)
    {
        if (condition.Node is not { Graph: var graph } || whenTrue == whenFalse)
        {
            return condition.IsZero ? whenFalse : whenTrue;
        }

        return graph.Make(Op.Select, condition.Node, graph.Materialise(whenTrue), graph.Materialise(whenFalse));
    }

    public static Expr Call(Op op, Expr x) =>
        x.Node is { Graph: var graph } ? graph.Make(op, graph.Materialise(x)) : Fold(op, x.Factor, 0);

    public static Expr Call(Op op, Expr x, Expr y) =>
        (x.Node ?? y.Node) is { Graph: var graph } ? graph.Make(op, graph.Materialise(x), graph.Materialise(y)) : Fold(op, x.Factor, y.Factor);

    /// <summary>The operation of a node, applied to other operands.</summary>
    public static Expr Apply(Op op, double k, Expr a, Expr b, Expr c, bool hasB) => op switch
    {
        Op.Constant => k,
        Op.Scale => k * a,
        Op.Add => a + (hasB ? k * b : k),
        Op.Multiply => a * b,
        Op.Power => Power(a, k),
        Op.Select => Select(a, b, c),
        Op.Seal => Seal(a),
        Op.Call or Op.Sloped => a.Node!.Graph.Make(op, a.Node, k: k),
        Op.Sin => Sin(a),
        Op.Cos => Cos(a),
        Op.Pow => Pow(a, b),
        _ => hasB ? Call(op, a, b) : Call(op, a),
    };

    private static bool IsInfinite(Expr x) => x.IsConstant && double.IsInfinity(x.Factor);

    /// <summary>A choice may be of an infinite constant, and arithmetic on parameters may overflow. What moves with the state is finite in any sound run.</summary>
    private static bool IsFinite(Expr x) => x.Node is { Rate: not Rate.PerCall, Op: not Op.Select };

    private static Expr IntegerPower(Expr x, int exponent)
    {
        if (exponent <= 1)
        {
            return exponent == 0 ? 1 : x;
        }

        Expr half = IntegerPower(x, exponent / 2);
        return exponent % 2 == 0 ? half * half : half * half * x;
    }

    private static double Fold(Op op, double x, double y) => op switch
    {
        Op.Less => x < y ? 1 : 0,
        Op.Equal => x == y ? 1 : 0,
        Op.Pow => Math.Pow(x, y),
        Op.Atan2 => Math.Atan2(x, y),
        Op.Sin => Math.Sin(x),
        Op.Cos => Math.Cos(x),
        Op.Tan => Math.Tan(x),
        Op.Asin => Math.Asin(x),
        Op.Acos => Math.Acos(x),
        Op.Atan => Math.Atan(x),
        Op.Sinh => Math.Sinh(x),
        Op.Cosh => Math.Cosh(x),
        Op.Tanh => Math.Tanh(x),
        Op.Exp => Math.Exp(x),
        Op.Log => Math.Log(x),
        Op.Floor => Math.Floor(x),
        Op.Round => Math.Round(x),

        // netstandard2.0 lacks these four.
        Op.Asinh => Math.Abs(x) > 1e9 ? Signed(Math.Log(Math.Abs(x)) + Math.Log(2), x) : Signed(Log1P(Math.Abs(x) + x * x / (1 + Math.Sqrt(1 + x * x))), x),
        Op.Acosh => x > 1e9 ? Math.Log(x) + Math.Log(2) : Log1P(x - 1 + Math.Sqrt(x - 1) * Math.Sqrt(x + 1)),
        Op.Atanh => Signed(0.5 * Log1P(2 * Math.Abs(x) / (1 - Math.Abs(x))), x),
        Op.Cbrt => x == 0 ? 0 : RefineCubeRoot(Signed(Math.Pow(Math.Abs(x), 1.0 / 3), x), x),
        _ => throw new ArgumentOutOfRangeException(nameof(op)),
    };

    private static double Signed(double size, double sign) => sign < 0 ? -size : size;

    // The quotient undoes the rounding of 1 + x.
    private static double Log1P(double x) => 1 + x == 1 ? x : Math.Log(1 + x) * (x / (1 + x - 1));

    private static double RefineCubeRoot(double root, double x) => root - (root - x / (root * root)) / 3;
}
