namespace HJ.Tests.Sizes;

/// <summary>Loops of run-time length, against the compiled method.</summary>
public class LoopTests
{
    private static readonly Dictionary<string, LoopModel> Cases = new()
    {
        ["Horner on the energy itself"] = new("for (int i = 0; i < n; i++) e = e * q[i] + 1;"),
        ["a maximum"] = new("double top = 0; foreach (double x in q) top = Max(top, x); e += top;"),
        ["a running angle"] = new("double angle = 0; foreach (double x in q) { angle += x; e += Cos(angle); }"),
        ["the previous item"] = new("double last = 0; foreach (double x in q) { e += x * last; last = x; }"),
        ["running sums in an array"] = new("var a = new double[n]; for (int i = 1; i < n; i++) a[i] = a[i - 1] + q[i]; e += Sin(a[n - 1]);"),
        ["a break by the state"] = new("for (int i = 0; i < n; i++) { if (q[i] > 0.5) break; e += q[i] * q[i]; }"),
        ["a return by the counter"] = new("for (int i = 0; i < n; i++) { if (i == 3) return e; e += Sin(q[i]); }"),
        ["a counter that doubles"] = new("for (int i = 1; i < n; i *= 2) e += Sin(q[i]);"),
        ["a counter that the body moves"] = new("for (int i = 0; i < n; i++) { e += Sin(q[i]); i++; }"),
        ["a running index"] = new("int m = 0; for (int i = 0; i < n; i++) for (int j = 0; j < i; j++) e += c[m++ % n] * Sin(q[i] - q[j]);"),
        ["the last item"] = new("double x = 0; for (int i = 0; i < n; i++) x = q[i]; e += Sin(x);"),
        ["one item set twice"] = new("var a = new double[n]; for (int i = 0; i < n; i++) a[i / 2] = q[i]; foreach (double x in a) e += x * x;"),
        ["a ratio of whole numbers"] = new("for (int i = 0; i < n; i++) if ((double)i / n <= 0.3) e += Sin(q[i]);"),
        ["long arithmetic"] = new("for (int i = 0; i < n; i++) if (i * 5L % 3 == 1) e += Sin(q[i]);"),
        ["a tie in rounding"] = new(
            "for (int i = 0; i < n; i++) for (int j = 0; j < i; j++) if (Abs(i * dx - j * dx) <= dx) e += Cos(q[i] - q[j]);"),
        ["a stride that grows"] = new("for (int i = 0, s = 1; i < n; i += s, s += 2) e += Sin(q[i]);"),
        ["an int in the order of updates"] = new("int sum = 0; for (int i = 0; i < n; i++, sum += i) e += sum * Sin(q[i]);"),
        ["a sum in the order of updates"] = new("double sum = 0; for (int i = 0; i < n; i++, sum += i) e += Sin(q[i]); e += sum * q[0];"),
        ["a bound that shrinks"] = new("int end = n; for (int i = 0; i < end; i++) { e += Sin(q[i]); end--; }"),
        ["a flag round a pair loop"] = new("if (flag) for (int i = 0; i < n; i++) for (int j = 0; j < i; j++) e += Cos(q[i] - q[j]);"),
        ["a return before a pair loop"] = new(
            "if (n < 2) return e; for (int i = 0; i < n; i++) for (int j = i + 1; j < n; j++) e += Cos(q[i] - q[j]);"),
        ["an empty list behind a guard"] = new("if (none != 0) foreach (int i in pinned) e += none * q[i] * q[i];"),
        ["the distance of an item from itself"] = new(
            "for (int i = 0; i < n; i++) for (int j = 0; j < n; j++) e += Exp(-(new Vec2(q[i], p[i]) - new Vec2(q[j], p[j])).Length());"),
        ["Horner in a helper"] = new("foreach (double x in q) e += Horner(c, x);"),
        ["Clenshaw"] = new("""
            foreach (double x in q) { double b1 = 0, b2 = 0; for (int j = n; j >= 1; j--) (b1, b2) = (2 * x * b1 - b2 + c[j], b1); e += x * b1
            - b2 + c[0]; }
            """),
        ["Legendre"] = new("""
            double a = 1, b = q[0]; for (int l = 2; l <= n; l++) { double next = ((2 * l - 1) * q[0] * b - (l - 1) * a) / l; a = b; b = next;
            e += c[l] * b; }
            """),
        ["a product"] = new("double product = 1; foreach (double x in q) product *= 1 + x * x; e += product;"),
        ["a scratch array in a loop"] = new("""
            for (int i = 0; i < n; i++) { var t = new double[i + 1]; for (int j = 0; j <= i; j++) t[j] = Sin(q[j] * q[i]); for (int j = 0; j
            <= i; j++) e += t[j] * t[i - j]; }
            """),
        ["an array with two axes"] = new("""
            var g = new double[n, n]; for (int i = 0; i < n; i++) for (int j = 0; j < n; j++) g[i, j] = q[i] * q[j] + (j > 0 ? g[i, j - 1] / 2
            : 0); for (int i = 0; i < n; i++) e += Sin(g[i, n - 1 - i]);
            """),
        ["ToArray"] = new("double[] y = q.ToArray(); for (int i = 1; i < n; i++) y[i] += y[i - 1] / 2; foreach (double x in y) e += Cos(x);"),
        ["Clone"] = new("var y = (double[])c.Clone(); for (int i = 0; i < n; i++) y[i] *= q[i]; foreach (double x in y) e += Cos(x);"),
        ["a spline for each type"] = new("for (int i = 0; i < n; i++) e += splines[type[i]].Interpolate(q[i]);"),
        ["a dictionary of neighbours"] = new("for (int i = 0; i < n; i++) foreach (int j in near[i]) e += Cos(q[i] - q[j]);"),
        ["a loop over a dictionary"] = new("foreach (var (i, others) in near) foreach (int j in others) e += Cos(q[i] - q[j]);"),
        ["coefficients worked out first"] = new(
            "var w = new double[n]; for (int i = 0; i < n; i++) w[i] = Sqrt(2.0 * i + k); for (int i = 0; i < n; i++) e += w[i] * Sin(q[i]);"),
        ["two buffers that swap"] = new("""
            double[] u = q.ToArray(), v = new double[n]; for (int s = 0; s < n; s++) { for (int i = 0; i < n; i++) v[i] = Sin(u[i] + u[(i + 1)
            % n]); (u, v) = (v, u); } e += u[0];
            """),
        ["a triangle of rows"] = new("""
            var rows = new double[n][]; for (int i = 0; i < n; i++) { rows[i] = new double[i + 1]; for (int j = 0; j <= i; j++) rows[i][j] = j
            == 0 ? q[i] : Sin(rows[i - 1][j - 1] + rows[i][j - 1]); } e += rows[n - 1][n - 1];
            """),
        ["a chain of pendulums"] = new(
            "Vec2 tip = default; double angle = 0; foreach (double x in q) { angle += x; tip += new Vec2(Sin(angle), -Cos(angle)); e += tip.Y; }"),
        ["while"] = new("int i = 0; while (i < n) { e += Sin(q[i]); i += 2; }"),
        ["do"] = new("int i = 0; do { e += Sin(q[i]) * i; } while (++i < n);"),
        ["a break by the parameters"] = new(
            "double weight = 1; for (int i = 0; i < n; i++) { e += weight * Sin(q[i]); weight *= k; if (weight < 0.2) break; }"),
        ["Max and Aggregate"] = new("e += q.ToArray().Max() + q.ToArray().Aggregate(1.0, (a, x) => a * Cos(x));"),
        ["a return by the state"] = new("for (int i = 0; i < n; i++) { if (q[i] > 0.5) return e + Sin(q[i]); e += q[i] * q[i]; }"),
        ["a flag of the state"] = new("bool isAny = false; foreach (double x in q) isAny |= x > 0.8; if (isAny) e += Sin(q[0]);"),
        ["a product in a force"] = new(
            "foreach (double x in q) e += x * x;",
            "double drag = 1; for (int i = 0; i < n; i++) { drag *= Cos(q[i]); f[i] = -drag * p[i]; }"),
        ["a force that reads itself"] = new(
            "foreach (double x in q) e += x * x;",
            "for (int i = 0; i < n; i++) f[i] = i == 0 ? -p[0] : f[i - 1] / 2 - p[i];"),
        ["a recurrence in the momenta"] = new("double a = 1; for (int i = 0; i < n; i++) { a = a * p[i] / 3 + 1; e += a * a * Cos(q[i]) / 9; }"),
        ["complex powers"] = new("""
            var z = System.Numerics.Complex.One; for (int i = 0; i < n; i++) { z *= new System.Numerics.Complex(q[0], q[n - 1]); e += c[i] *
            z.Real; }
            """),
        ["products in a span"] = new("""
            Span<double> t = stackalloc double[n]; t.Fill(1); for (int i = 0; i < n; i++) for (int j = 0; j < i; j++) t[i] *= Cos(q[i] -
            q[j]); foreach (double x in t) e += x;
            """),
        ["a density for each item"] = new("""
            for (int i = 0; i < n; i++) { double density = 1; for (int j = 0; j < n; j++) if (j != i) density += Exp(-Pow(q[i] - q[j], 2)); e
            -= Sqrt(density); }
            """),
        ["reads in a loop without iterations"] = new("foreach (int i in pinned) e += c[99] * q[i] * q[pinned[0]];"),
        ["reads that a short loop never makes"] = new("for (int i = 1; i < n; i++) foreach (int j in near[1]) e += type[1] * Cos(q[i] - q[j]);"),
    };

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void IsReadAsCSharpRunsIt(string name) => Cases[name].AssertRight(1, 2, 10);
}
