using System.Text.RegularExpressions;

namespace HJ.Tests.Integration;

/// <summary>The series as one polynomial, against the series by recurrences and against motions in other units and frames.</summary>
public partial class ClosedSeriesTests
{
    private const string Plane = "Vec2 q, Vec2 p", Space = "Vec3 q, Vec3 p", Line = "double q, double p", Free = "p.LengthSquared() / (2 * m)";

    [Theory]
    [InlineData(Space, Free + " - k * m / q.Length()", "Order = 12")]
    [InlineData(Plane, Free + " - k / q.Length()", "Order = 7, Chart = Chart.TypeII")]
    [InlineData(Plane, "p.X * p.X / m + p.Y * p.Y / m - k / Sqrt(q.X * q.X + q.Y * q.Y + 0.1)")]
    [InlineData(Plane, Free + " - Exp(-k * q.Length()) / q.Length()")]
    [InlineData(Plane, Free + " + Pow(k / q.Length(), 12) - Pow(k / q.Length(), 6)")]
    [InlineData(Plane, Free + " + Log(1 + q.LengthSquared()) - k * (q.X * p.Y - q.Y * p.X)")]
    [InlineData(Plane, Free + " - 1 / (q - new Vec2(2, 1)).Length()")]
    [InlineData(Plane, Free + " - (1 + Sin(k * t) / 9) / q.Length()")]
    [InlineData(Plane, Free + " + k * (q.X * q.X * q.Y - Pow(q.Y, 3) / 3)")]
    [InlineData(Space, "Sqrt(p.LengthSquared() + m * m) - k / q.Length()")]
    [InlineData(Space, Free + " - (1 - k / 9 / q.LengthSquared() * (3 * q.Z * q.Z / q.LengthSquared() - 1)) / q.Length()")]
    [InlineData("Vec2 q, Vec2 b, Vec2 p, Vec2 r", "p.LengthSquared() / 2 + r.LengthSquared() / 6 - k / (q + b).Length()")]
    [InlineData(Line, "p * p / (2 * m) - k * Cos(q)", "Order = 12")]
    [InlineData(Line, "p * p / (2 * m) + k * Pow(1 - Exp(-q), 2)")]
    [InlineData(Line, "p * p / 2 - Cos(q) + k * q * Sin(t)", "Order = 7, Chart = Chart.TypeII")]
    [InlineData(Plane, Free + " - (k > 0 ? 1 / q.Length() : 0)")]
    [InlineData(Line, "Cosh(p) + k * Atan(q)")]
    public void IsTheSameMapAsByRecurrences(string state, string energy, string options = "Order = 8, Chart = Chart.Cayley")
    {
        (string closed, string recurrent) = (Source(state, energy, options), Source(state, ByRecurrences(state, energy), options));
        Assert.True(Operations(closed) < Operations(recurrent), "The closed form was not chosen.");
        foreach (double k in new[] { 0.6, 0 })
        {
            IHamiltonianSystem system = Compiler.System(closed, 1.3, k);
            double[] start = [.. Enumerable.Range(0, system.Dimension).Select(i => Math.Cos(0.3 + 2.3 * i))];
            system.After(start, 0.2, 3, t: 1).AssertClose(Compiler.System(recurrent, 1.3, k).After(start, 0.2, 3, t: 1), 1e-14);
        }
    }

    [Theory]
    [InlineData(Free + " - k / q.Length()", 1.5e11, 6e24, 5e6)]
    [InlineData(Free + " - k / q.Length()", 5e-11, 9e-31, 2e-17)]
    [InlineData(Free + " - k / q.Length()", 3e22, 2e42, 1e17)]
    [InlineData("Sqrt(p.LengthSquared() + m * m) - k / q.Length()", 1e20, 1e40, 1e20)]
    [InlineData("Sqrt(p.LengthSquared() + m * m) - k / q.Length()", 1e-15, 1e-27, 1e-15)]
    public void AnOrbitInAnyUnitsIsTheUnitOrbit(string energy, double length, double mass, double time)
    {
        string source = Source(Plane, energy, "Order = 12");
        double momentum = mass * length / time;
        double[] unit = [0.7, 0, 0.1, 1.3], scales = [length, length, momentum, momentum];
        double[] end = Compiler.System(source, mass, momentum * length / time * length).After([.. unit.Zip(scales, (x, scale) => x * scale)], 0.2 * time, 10);
        end.Zip(scales, (x, scale) => x / scale).ToArray().AssertClose(Compiler.System(source, 1.0, 1.0).After(unit, 0.2, 10), 1e-13);
    }

    [Theory]
    [InlineData("p.LengthSquared() / 2 + r.LengthSquared() / 2")]
    [InlineData("p.LengthSquared() / (2 * m) + r.LengthSquared() / (2 * k)")]
    public void AFastFrameCostsNoMoreDigitsThanItsCoordinates(string kinetic)
    {
        IHamiltonianSystem pair = Compiler.System(Source("Vec2 q, Vec2 b, Vec2 p, Vec2 r", kinetic + " - 1 / (q - b).Length()", "Order = 10"), 1.0, 1.0);
        double[] resting = [0.5, 0, -0.5, 0, 0, 0.6, 0, -0.6], boost = [0, 0, 0, 0, 1024, 0, 1024, 0], flight = [1024, 0, 1024, 0, 0, 0, 0, 0];
        pair.After(resting.Plus(1, boost), 0.125, 8).AssertClose(pair.After(resting, 0.125, 8).Plus(1, boost).Plus(1, flight), 1e-11);
    }

    [Theory]
    [InlineData(Line, "p * p / 2 - Cos(q - k * t)")]
    [InlineData(Plane, Free + " - Cos(q.X - k * q.Y)")]
    public void IsNotUsedWhereADifferenceWouldBeMultipliedOut(string state, string energy) =>
        Assert.Equal(Operations(Source(state, ByRecurrences(state, energy), "Order = 10")), Operations(Source(state, energy, "Order = 10")));

    /// <summary>A condition on the state keeps the recurrences, though it never holds.</summary>
    private static string ByRecurrences(string state, string energy) => $"{energy} + ({(state == Line ? "q" : "q.X")} > 1e9 ? 1 : 0)";

    private static string Source(string state, string energy, string options) =>
        $"[Hamiltonian({options})] public partial class C(double m, double k) {{ double H({state}, [Time] double t) => {energy}; }}";

    /// <summary>The statements that evaluate the series.</summary>
    private static int Operations(string source) => Evaluation().Matches(Compiler.Generate(source).GeneratedText).Sum(method => method.Value.Count(c => c == ';'));

    [GeneratedRegex(@"void Evaluate[^}]*")]
    private static partial Regex Evaluation();
}
