namespace HJ.SourceGen.Algebra;

/// <summary>Linear algebra on arrays of expressions.</summary>
internal static class Vectors
{
    public static Expr[] Build(int count, Func<int, Expr> component) => [.. Enumerable.Range(0, count).Select(component)];

    public static Expr[] Unit(int count, int index) => Build(count, i => i == index ? 1 : 0);

    public static T[] At<T>(this T[] x, IEnumerable<int> indices) => [.. indices.Select(i => x[i])];

    public static Expr[] Plus(this Expr[] x, Expr[] y) => Build(x.Length, i => x[i] + y[i]);

    public static Expr[] Minus(this Expr[] x, Expr[] y) => Build(x.Length, i => x[i] - y[i]);

    public static Expr[] Times(this Expr[] x, Expr factor) => Build(x.Length, i => x[i] * factor);

    public static Expr Dot(this Expr[] x, Expr[] y) => Expr.Sum(x.Select((component, i) => component * y[i]));

    public static Expr[] Cross(this Expr[] x, Expr[] y) =>
        [x[1] * y[2] - x[2] * y[1], x[2] * y[0] - x[0] * y[2], x[0] * y[1] - x[1] * y[0]];

    public static Expr[] Sum(int length, IEnumerable<Expr[]> terms)
    {
        Expr[][] all = [.. terms];
        return Build(length, i => Expr.Sum(all.Select(term => term[i])));
    }

    public static T[] Slice<T>(this T[] x, int start, int length)
    {
        var part = new T[length];
        Array.Copy(x, start, part, 0, length);
        return part;
    }

    /// <summary>Consecutive parts of <paramref name="size"/> components each.</summary>
    public static T[][] Split<T>(this T[] x, int size) => [.. Enumerable.Range(0, x.Length / size).Select(i => x.Slice(i * size, size))];

    /// <summary>Σ c_k x^k.</summary>
    public static Expr Horner(IEnumerable<Expr> coefficients, Expr x) => coefficients.Reverse().Aggregate(default(Expr), (sum, c) => sum * x + c);
}
