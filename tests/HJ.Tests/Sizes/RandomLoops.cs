using System.Text.RegularExpressions;

namespace HJ.Tests.Sizes;

/// <summary>Draws nested loops with carried values, conditions, scratch arrays and forces. All their indices are in range.</summary>
public sealed class RandomLoops(int seed)
{
    private const string Locals = """
        double a = q[0], b = 0.3, weight = 1; int count = 0; Vec2 v = new(p[0], 0.2);
        double[] u = new double[n], copy = q.ToArray(); var grid = new double[n, 2]; int[] tally = new int[n];
        """;

    private readonly Random random = new(seed);
    private readonly List<string> counters = [];
    private int names;
    private bool isForce;

    public LoopModel Draw()
    {
        string energy = Body() + " e += a * b / 3 + v.X * v.Y / 4 + Sin(weight * u[n - 1] + count * grid[0, 1] / 9 + copy[n / 2]);";
        isForce = random.Next(3) == 0;
        return new(energy, isForce ? Body() + " f[0] += a * b + u[n - 1];" : null) { FixedSize = random.Next(4) == 0 ? 5 : null };
    }

    private string Body() => $"{Locals} {Statement(3)} {Loop(3)}";

    private string Any(params string[] choices) => choices[random.Next(choices.Length)];

    /// <summary>Fills the holes of a form: I with an index, X with a real number, W with one that the state has no part in.</summary>
    private string Fill(string form, int depth = 1) => Regex.Replace(form, @"(?<![.\w])[IXW]\b", hole => hole.Value switch
    {
        "I" => Index(),
        "W" => Fill(Any("k", "c[I]", "weight", "0.4", "((double)I / n)", "Sqrt(I + k)", "(count % 3 * dx)", "(tally[I] % 4 / 5.0)")),
        _ => Real(depth - 1),
    });

    private string Index()
    {
        string counter = counters.Count == 0 ? "0" : Any([.. counters]);
        return Any(counter, counter, counter, counter, $"(({counter} + 1) % n)", $"(n - 1 - {counter})", $"({counter} / 2)", "(count % n)");
    }

    private string Real(int depth) => depth <= 0
        ? Fill(Any("q[I]", "q[I]", "q[I]", "p[I]", "a", "b", "u[I]", "copy[I]", "grid[I, I % 2]", "v.X", "W"))
        : Fill(Any("X", "(X * X)", "(X - X)", "Sin(X)", "(W * X)", "(X / (2 + Cos(X)))", "Max(X, q[I] + 0.0123)", "Log(2 + Sin(X))"), depth);

    private string Condition() => Fill(Any(
        "flag", "off", "n < 2", "I == I", "I < I", "I % 2 == 0", "(double)I / n <= 0.3", "I * 5L % 3 == 1", "Abs(I * dx - I * dx) <= dx", "W > 0.45",
        "count > 3", "q[I] > 0.17", "X + p[0] / 7 < 0.21", "I > 1 && q[I] < 0.37"));

    private string Assignment() => Fill(Any(
        isForce ? "f[I] += Tanh(X);" : "e += Tanh(X);", isForce ? "f[I] = Tanh(X);" : "e += W * Sin(X);", isForce ? "f[I] -= W * p[I];" : "e -= Cos(X);",
        "a = Tanh(X);", "b += Sin(X) / n;", "a *= Cos(X);", "(a, b) = (b, Sin(X));", "v = new(v.Y, Sin(X));", "u[I] = Tanh(X);", "u[I] += Sin(X) / n;",
        "copy[I] *= Cos(X);", "grid[I, I % 2] = Sin(X);", "weight *= k;", "weight = Cos(W);", "count++;", "tally[I]++;", "(u, copy) = (copy, u);"), depth: 2);

    private string Statement(int depth) => random.Next(depth == 0 ? 4 : 10) switch
    {
        < 3 => Assignment(),
        3 when counters.Count > 0 => $"if ({Condition()}) {Any("break", "continue", "continue", isForce ? "return" : "return e + a")};",
        3 => Assignment(),
        4 => $"if ({Condition()}) {{ {Statement(depth - 1)} }} else {{ {Statement(depth - 1)} }}",
        5 => $"if ({Condition()}) {{ {Statement(depth - 1)} }}",
        6 => Scratch(),
        _ => Loop(depth),
    };

    private string Scratch()
    {
        (string array, string j, string length) = ($"t{names++}", $"j{names++}", Fill(Any("n", "I + 1")));
        counters.Add(j);
        string item = Fill(Any("Sin(X)", "W", $"{j} == 0 ? X : Sin({array}[{j} - 1] + X)"));
        counters.Remove(j);
        string target = Any("a", "b", isForce ? "f[0]" : "e");
        return $"var {array} = new double[{length}]; for (int {j} = 0; {j} < {array}.Length; {j}++) {array}[{j}] = {item}; "
            + $"foreach (double {j} in {array}) {target} += Sin({j} * q[{Index()}]) / n;";
    }

    private string Loop(int depth)
    {
        string head = Fill(Any(
            "for (int # = 0; # < n; #++)", "for (int # = 0; # < n; #++)", "for (int # = I + 1; # < n; #++)", "for (int # = I; # >= 0; #--)",
            "for (int # = 0; # < n; # += 2)", "for (int # = 1; # < n; # *= 2)", "for (int # = 0; # < n; #++, count++)", "foreach (int # in near[I])"));
        string counter = $"i{names++}";
        counters.Add(counter);
        string body = string.Join(' ', Enumerable.Range(0, random.Next(1, 4)).Select(_ => Statement(depth - 1)));
        counters.Remove(counter);
        return $"{head.Replace("#", counter, StringComparison.Ordinal)} {{ {body} }}";
    }
}
