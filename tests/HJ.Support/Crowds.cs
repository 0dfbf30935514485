namespace HJ.Support;

/// <summary>A system of n items as text, which builds with its size known at run time or at compile time.</summary>
/// <param name="Name">For the test's name.</param>
/// <param name="Members">The members of its class, in which SIZED stands for the attribute that gives a span n items.</param>
/// <param name="Algebroid">The arguments of its attribute, in which COPIES stands for the number of copies.</param>
public sealed record Crowd(string Name, string Members, string Algebroid = "AlgebroidKind.Canonical")
{
    /// <summary>Whether splitting can take it.</summary>
    public bool Splits { get; init; } = true;

    /// <summary>Whether it has no kinks and no forces.</summary>
    public bool IsSmooth { get; init; } = true;

    public string LoopedSource(string settings = "") => Source(settings, "C(int n)", "", "[Size(nameof(n))]", "");

    public string UnrolledSource(int n, string settings) => Source(settings, "C", $"const int n = {n};", "[Size(n)]", ", Copies = n");

    public IHamiltonianSystem Looped(int n, string settings = "") => Compiler.System(LoopedSource(settings), n);

    public IHamiltonianSystem Unrolled(int n, string settings) => Compiler.System(UnrolledSource(n, settings));

    /// <summary>A state without a pattern, in which no two items are near each other.</summary>
    public static double[] Start(IHamiltonianSystem system, double seed = 0) =>
        [.. Enumerable.Range(0, system.Dimension).Select(i => 0.3 * Math.Sin(seed + 1.7 * i * i) + (2 * i < system.Dimension ? 0.4 * i : 0.2))];

    private string Source(string settings, string declaration, string size, string sized, string copies) => $$"""
        [Hamiltonian({{settings}}), Algebroid({{Algebroid.Replace(" COPIES", copies, StringComparison.Ordinal)}})]
        public partial class {{declaration}}
        {
            {{size}}
            static T[] Make<T>(int count, Func<int, T> item) => Enumerable.Range(0, count).Select(item).ToArray();
            SIZED public double[] m = Make(n, i => 1 + 0.5 * Sin(i));
            {{Members}}
        }
        """.Replace("SIZED", sized, StringComparison.Ordinal);
}

/// <summary>One system for each way in which people write loops.</summary>
public static class Crowds
{
    private const string Space = "SIZED ReadOnlySpan<Vec3> q, SIZED ReadOnlySpan<Vec3> p", Line = "SIZED ReadOnlySpan<double> q, SIZED ReadOnlySpan<double> p";
    private const string Kinetic = "double e = 0; for (int i = 0; i < p.Length; i++) e += p[i].LengthSquared() / (2 * m[i]);";
    private const string KineticOnLine = "double e = 0; foreach (double momentum in p) e += momentum * momentum / 2;";

    private const string Gravity = $$"""
        double H({{Space}})
        {
            double e = 0;
            for (int i = 0; i < q.Length; i++)
            {
                e += p[i].LengthSquared() / (2 * m[i]);
                for (int j = 0; j < i; j++) e -= 0.3 * m[i] * m[j] / Vec3.Distance(q[i], q[j]);
            }
            return e;
        }
        """;

    public static IReadOnlyList<Crowd> All { get; } =
    [
        new("Gravity", Gravity),
        new("AllOrderedPairs", $$"""
            double H({{Space}})
            {
                int i, j;
                double e = 0, r = 0;
                for (i = 0; i != n; i += 1) e += p[i].LengthSquared() / m[i];
                for (i = n - 1; i >= 0; i--)
                    for (j = 0; j <= n - 1; ++j)
                    {
                        if (i == j) continue;
                        r = (q[i] - q[j]).Length();
                        e = e + m[j] * Exp(-r) / r;
                    }
                return e / 3;
            }
            """),
        new("Triples", $$"""
            double H({{Space}})
            {
                {{Kinetic}}
                for (int i = 0; i < n; i++)
                    for (int j = i + 1; j < n; j++)
                        for (int k = j + 1; k < n; k++)
                        {
                            Vec3 a = q[j] - q[i], b = q[k] - q[j], c = q[i] - q[k];
                            e += (1 - 3 * a.Dot(b) * b.Dot(c) * c.Dot(a) / (a.LengthSquared() * b.LengthSquared() * c.LengthSquared())) / Pow(a.Length() * b.Length() * c.Length(), 3);
                        }
                return e;
            }
            """),
        new("OpenChain", $$"""
            double H({{Line}}, [Time] double t)
            {
                {{KineticOnLine}}
                e += Spring(q[0] - Sin(t)) + Spring(3 - q[^1]);
                int i = 0;
                while (i + 1 < q.Length) { e += Spring(q[i + 1] - q[i]); i++; }
                for (int k = 0; k < n; k += 2) e += 0.1 * Cos(q[k] - (k > 1 ? q[k - 2] : 0) + 2 * PI * k / n);
                foreach (double inner in q[1..^1]) e += 0.01 * inner;
                return e;
            }
            static double Spring(double r) => r * r / 2 + r * r * r * r / 4;
            """),
        new("Ring", $$"""
            double H({{Line}})
            {
                {{KineticOnLine}}
                for (int i = 0; i < n; i++)
                {
                    int before = i == 0 ? n - 1 : i - 1, after = (i + 1) % n, near = Min(i + 2, n - 1);
                    e += Pow(q[before] - 2 * q[i] + q[after], 2) / 8 + (i % 2 == 0 ? 0.5 : 0.25) * Cos(q[i] - q[near]);
                    for (int j = 0; j < i; j++) e += Cos(q[i] - q[j]) / (1 + Abs(i - j));
                }
                return e;
            }
            """),
        new("Bonds", $$"""
            public record struct Bond(int I, int J, double Length);
            sealed class Atom { public double Charge; public int Kind; public Vec3 Anchor; }
            SIZED public List<Bond> bonds = Make(n, i => new Bond(i, (i + 1) % n, 1 + 0.1 * i)).ToList();
            SIZED public (int A, int B, int C)[] angles = Make(n, i => (i, (i + 1) % n, (i + 3) % n));
            SIZED readonly Atom[] atoms = Make(n, i => new Atom { Charge = Cos(i), Kind = i % 2, Anchor = new(i, 1, 0) });
            readonly double[,] strength = { { 0.1, 0.2 }, { 0.3, 0.4 } };
            double H({{Space}})
            {
                {{Kinetic}}
                foreach (var (i, j, length) in bonds) e += strength[atoms[i].Kind, atoms[j].Kind] * Pow((q[i] - q[j]).Length() - length, 2);
                foreach (var angle in angles) e += 0.2 * Vec3.Normalize(q[angle.A] - q[angle.B]).Dot(Vec3.Normalize(q[angle.C] - q[angle.B]));
                for (int i = 0; i < n; i++) if (atoms[i].Charge > 0) e += atoms[i].Charge * (q[i] - atoms[i].Anchor).LengthSquared() / 20;
                return e;
            }
            """) { Splits = false },
        new("MeanField", $$"""
            double H({{Line}})
            {
                {{KineticOnLine}}
                Vec2 sum = default;
                for (int i = 0; i < n; i++) sum += new Vec2(Cos(q[i]), Sin(q[i]));
                double[] x = q.ToArray();
                double mean = x.Average();
                return e - sum.LengthSquared() / (2 * n) + Enumerable.Range(0, n).Sum(i => m[i] * Pow(x[i] - mean, 4)) / 10;
            }
            """),
        new("EmbeddedAtoms", $$"""
            double H({{Space}})
            {
                {{Kinetic}}
                for (int i = 0; i < n; i++)
                {
                    double density = 0;
                    for (int j = 0; j < n; j++) if (j != i) density += Exp(-Vec3.Distance(q[i], q[j]));
                    e -= m[i] * Sqrt(density);
                }
                return e;
            }
            """),
        new("DensityArray", $$"""
            double H({{Space}})
            {
                {{Kinetic}}
                Span<double> density = stackalloc double[n];
                density.Fill(0.01);
                for (int i = 0; i < n; i++)
                    for (int j = 0; j < i; j++)
                    {
                        double share = Exp(-Vec3.Distance(q[i], q[j]));
                        density[i] += m[j] * share;
                        density[j] = density[j] + m[i] * share;
                    }
                for (int i = 0; i < n; i++) density[i] = Sqrt(density[i]);
                var links = new Vec3[n - 1];
                for (int i = 1; i < n; i++) links[i - 1] = Vec3.Normalize(q[i] - q[i - 1]);
                for (int i = 1; i < links.Length; i++) e -= density[i] * links[i].Dot(links[i - 1]);
                return e;
            }
            """),
        new("Heliocentric", $$"""
            double H({{Space}})
            {
                {{Kinetic}}
                Vec3 total = Vec3.Zero;
                for (int i = 0; i < n; i++) { total += p[i]; e -= m[i] / (q[i] + Vec3.UnitX).Length(); }
                return e + total.LengthSquared() / 20;
            }
            """),
        new("Charges", $$"""
            double H(double X, SIZED ReadOnlySpan<Vec2> q, double P, SIZED ReadOnlySpan<Vec2> p)
            {
                double e = (P * P + X * X) / 2;
                for (int i = 0; i < n; i++)
                {
                    e += Sqrt(m[i] * m[i] + (p[i] - X * new Vec2(-q[i].Y, q[i].X) / 4).LengthSquared());
                    for (int j = i + 1; j < n; j++) e += 1 / (q[i] - q[j]).Length();
                }
                return e;
            }
            """) { Splits = false },
        new("Drag", Gravity + """
            [Force(nameof(p))]
            void Drag(ReadOnlySpan<Vec3> q, ReadOnlySpan<Vec3> p, Span<Vec3> force)
            {
                for (int i = 0; i < n; i++) force[i] = -0.1 * p[i] / m[i];
                for (int i = 0; i < n; i++)
                    for (int j = 0; j < i; j++)
                    {
                        Vec3 friction = (p[i] - p[j]) / (1 + (q[i] - q[j]).LengthSquared());
                        force[i] -= friction;
                        force[j] += friction;
                    }
            }
            [Force("q")]
            void Wind([Time] double t, Span<Vec3> drift) => drift.Fill(new Vec3(Sin(t), 0, 0));
            """) { Splits = false, IsSmooth = false },
        new("Contacts", $$"""
            double H({{Line}})
            {
                {{KineticOnLine}}
                for (int i = 1; i < n; i++)
                {
                    double overlap = 0.4 - (q[i] - q[i - 1]);
                    if (overlap > 0) e += Pow(overlap, 2.5);
                }
                return e;
            }
            """) { IsSmooth = false },
        new("LongBodyAndLookups", $$"""
            readonly Dictionary<int, double> extra = new() { [0] = 0.5, [2] = -0.25 };
            readonly HashSet<(int, int)> excluded = [(2, 0), (3, 1)];
            double H({{Line}})
            {
                {{KineticOnLine}}
                for (int i = 1; i < n; i++)
                {
                    for (int k = 1; k <= 9; k++) e += Cos(k * (q[i] - q[i - 1]) + m[i]) * Exp(-q[i] * q[i] / k) / (20 * k * k);
                    e += extra.GetValueOrDefault(i) * q[i] + Well(q[i]);
                    for (int j = 0; j < i; j++) if (!excluded.Contains((i, j))) e += 0.1 * q[i] * q[j];
                }
                return e;
            }
            [Derivative(nameof(Slope))] static double Well(double x) => x * x / 2;
            static double Slope(double x) => x;
            """) { IsSmooth = false },
        new("Spins", """
            double H(SIZED ReadOnlySpan<Vec3> s)
            {
                double e = 0;
                for (int i = 0; i < s.Length; i++) e -= 0.2 * m[i] * s[i].Dot(s[(i + 1) % s.Length]) + 0.1 * s[i].Z * s[i].Z;
                return e;
            }
            """, "AlgebroidKind.LieAlgebra, LieGroup.SO3, Sign = BracketSign.Plus COPIES"),
        new("Tops", """
            double H(SIZED ReadOnlySpan<Vec3> gamma, SIZED ReadOnlySpan<Vec3> pi)
            {
                double e = 0;
                for (int i = 0; i < n; i++) e += (pi[i].X * pi[i].X + pi[i].Y * pi[i].Y / m[i] + 2 * pi[i].Z * pi[i].Z) / 2 + 0.1 * gamma[i].Z * gamma[(i + 1) % n].Z;
                return e;
            }
            """, "AlgebroidKind.Action, LieGroup.SO3 COPIES"),
        new("SpinsOnSprings", $$"""
            double H({{Line}}, SIZED ReadOnlySpan<Vec3> s)
            {
                {{KineticOnLine}}
                for (int i = 1; i < n; i++) e += Pow(q[i] - q[i - 1], 2) / 2 + (1 + q[i] - q[i - 1]) * s[i].Dot(s[i - 1]);
                return e;
            }
            """, "AlgebroidKind.Atiyah, LieGroup.SO3 COPIES"),
        new("FlexibleCraft", $$"""
            double H({{Line}}, Vec3 spin)
            {
                {{KineticOnLine}}
                double carried = 0;
                for (int i = 0; i < n; i++) { e += m[i] * q[i] * q[i] / 2; carried += 0.1 * p[i]; }
                return e + Pow(spin.X - carried, 2) / 2 + spin.Y * spin.Y + 1.5 * spin.Z * spin.Z;
            }
            """, "AlgebroidKind.Atiyah, LieGroup.SO3"),
        new("Vortices", """
            double H(SIZED ReadOnlySpan<Vec2> r)
            {
                double sum = 0;
                for (int i = 0; i < r.Length; i++)
                    for (int j = 0; j < i; j++) sum += m[i] * m[j] * Log((r[i] - r[j]).LengthSquared());
                return -sum / (4 * PI);
            }
            double Bracket(int i, int j, ReadOnlySpan<double> x) => i % 2 == 0 && j == i + 1 ? 1 / m[i / 2] : 0;
            """, "AlgebroidKind.Custom") { Splits = false },
    ];

    public static Crowd Named(string name) => All.Single(crowd => crowd.Name == name);
}
