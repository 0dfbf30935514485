using CsCheck;

namespace HJ.Tests.Generator;

/// <summary>Random bodies from the supported language, against the compiled method and its numerical derivatives.</summary>
public class RandomEnergyTests
{
    private static readonly Gen<string> Variable = Any("a", "b", "u[0]", "u[^1]", "u[n % 2]", "v.X", "v.Y");
    private static readonly Gen<string> Leaf =
        Gen.Frequency((5, Gen.OneOf(Variable, Any("q[0]", "q[1]", "p.X", "p.Y"))), (2, Any("0.5", "2.0", "k", "(double)(n / 2)", "table[n % 2]")));

    // Ties, guards, infinities and far tails.
    private static readonly Gen<string> Edge = Any(
        "(m1 / m2 >= 1 ? X : Y)", "(tenth * tenth - also * also == 0 ? X : Y)", "(Floor(third / tenth) * X + third % tenth * Y)", "(X * Sqrt(k * k - same * same))",
        "(none != null ? none[0] * X : Y)", "(unset.HasValue ? unset.Value * X : Y)", "(zero > 0 ? 12 / zero * X : Y)", "(zero > 0 ? Exp(-Kappa * X) : Y)",
        "Min(double.PositiveInfinity, X)", "Clamp(X, -0.123, double.PositiveInfinity)", "(X + 1 / (1 + Exp(900 + Sin(Y))))", "(X + 1 / Cosh(800 + Sin(Y)))",
        "(counter.Add(Sin(X)) + Peek(counter, Sin(Y)))");

    [Fact]
    public void TheGeneratedCodeAgreesWithTheMethod()
    {
        // A seed fixes only the first sample of a check, so that one is the whole batch.
        Statement(2).Array[4].Array[Thoroughness.IsFull ? 50 : 15].Sample(seed: "0000000000002", iter: 1, assert: bodies => Array.ForEach(bodies, Check), print: _ => "");
    }

    private static Gen<string> Any(params string[] choices) => Gen.Int[0, choices.Length - 1].Select(i => choices[i]);

    private static void Check(string[] statements)
    {
        string source = $$"""
            [Hamiltonian(Order = 1)] public partial class C {
                double k = 0.7; double[] table = [1.5, -0.25];
                double m1 = 1.9, m2 = 1.9, tenth = 0.1, also = 0.1, third = 0.3, same = 0.7; double[]? none = null; double? unset = null; int zero = 0;
                double Kappa => 1.0 / zero;
                struct Counter { public double N; public double Add(double x) => N += x; }
                static double Peek(in Counter counter, double x) => counter.Add(x) - counter.N / 2;
                static double Bend(double x, int depth) => depth == 0 ? x : Bend(x / 2, depth - 1) + Sin(x);
                double H([Size(2)] ReadOnlySpan<double> q, Vec2 p) {
                    double a = q[0], b = q[1]; int n = 1; Vec2 v = p; Span<double> u = [p.Y, a]; Counter counter = default;
                    {{string.Join('\n', statements)}}
                    return a * b + u[0] * v.X + u[1] * v.Y;
                }
            }
            """;
        var random = new Random(3);
        Exception? failure = Record.Exception(() =>
            LanguageTests.AssertReadsAsWritten(Compiler.System(source),
            [.. Enumerable.Range(0, 12).Select(_ => Enumerable.Range(0, 4).Select(_ => 2 * random.NextDouble() - 1).ToArray())]));
        Assert.True(failure is null, $"{failure?.Message}\n{source}");
    }

    private static Gen<string> Expression(int depth) => depth == 0 ? Leaf : Gen.Frequency(
        (1, Leaf),
        (3, Gen.Select(Expression(depth - 1), Any("+", "-", "*"), Expression(depth - 1), (x, op, y) => $"({x} {op} {y})")),
        (4, Gen.Select(
            Gen.Frequency((1, Edge), (2, Any("Sin(X)", "Tanh(X)", "Atan(X)", "-(X)", "Abs(X + 0.123)", "Pow(Cos(X), 3)", "Sqrt(1 + Pow(X, 2))",
                "Log(2 + Sin(X))", "(X / (2 + Cos(Y)))", "Max(X, Y + 0.0123)", "Bend(X, 2)",
                "(X > 0.1 ? Sqrt(X) : Y)", "new Vec2(X, Y).Dot(v)", "(X switch { < -0.3 => Y, > 0.4 => 1.0, _ => a })"))),
            Expression(depth - 1),
            Expression(depth - 1),
            (form, x, y) => System.Text.RegularExpressions.Regex.Replace(form, @"\b[XY]\b", hole => hole.Value == "X" ? x : y))));

    private static Gen<string> Statement(int depth)
    {
        // The tangent keeps repeated products from growing past what differences can check.
        Gen<string> assignment = Gen.Select(Any("a", "b", "u[0]", "u[n % 2]"), Any("=", "+=", "-=", "*="), Expression(2), (target, op, value) => $"{target} {op} Tanh({value});");
        Gen<string> condition = Gen.Select(Expression(1), Any("< 0.21", "> -0.13 && b < 0.37", "is > 0.29 or < -0.61"), (x, test) => $"({x}) + q[0] / 7 {test}");
        return depth == 0 ? assignment : Gen.Frequency(
            (3, assignment),
            (1, Expression(1).Select(x => $"(a, v) = (v.Y, v with {{ X = Sin({x}) }});")),
            (2, Gen.Select(condition, Statement(depth - 1), Statement(depth - 1), (test, then, otherwise) => $"if ({test}) {{ {then} }} else {{ {otherwise} }}")),
            (1, Gen.Select(condition, Expression(1), (test, x) => $"if ({test}) return {x};")),
            (2, Gen.Select(condition, Any("break", "continue"), Statement(depth - 1), (test, jump, body) =>
                $"for (int i{depth} = 0; i{depth} < 3; i{depth}++) {{ {body} if ({test}) {jump}; u[i{depth} % 2] += 0.1 * b; }}")));
    }
}
