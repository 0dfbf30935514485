using System.Globalization;
using System.Reflection;
using HJ.CompilerServices;

namespace HJ.Tests.Generator;

/// <summary>Each source has oscillators of frequency 2, in classes of every shape. Its class Make builds them.</summary>
public class ClassShapeTests
{
    private const string Energy = "double H(double q, double p) => p * p / 2 + k * q * q / 2;";

    private static readonly Dictionary<string, (string Source, string Instances)> Cases = new()
    {
        ["kinds of type"] = ($$"""
            [Hamiltonian] partial struct S(double k) { readonly {{Energy}} }
            [Hamiltonian] sealed partial record R(double k) { {{Energy}} }
            [Hamiltonian] readonly partial record struct RS(double k) { {{Energy}} }
            [Hamiltonian] abstract partial class A { protected abstract double k { get; } {{Energy}} }
            class B : A { protected override double k => 4; }
            """, "new S(4), new R(4), new RS(4), new B()"),
        ["nested and generic"] = ($$"""
            namespace A.@class { partial interface I<V> { partial struct Outer<T> where T : class { [Hamiltonian] public partial class G<L, U>(double k) where U : struct { {{Energy}} } } } }
            partial class Holder { [Hamiltonian] private partial class Hidden { const double k = 4; static {{Energy}} } public static object Create() => new Hidden(); }
            """, "new A.@class.I<int>.Outer<string>.G<int, byte>(4), Holder.Create()"),
        ["one name twice, in parts"] = ($$"""
            namespace A { [Hamiltonian] partial class Body; [Algebroid(AlgebroidKind.Canonical)] partial class Body(double k) { private partial double H(double q, double p); } partial class Body { private partial {{Energy}} } }
            namespace B { [Hamiltonian] partial class Body(double k) { {{Energy}} } [Hamiltonian] partial class BODY(double k) { {{Energy}} } }
            """, "new A.Body(4), new B.Body(4), new B.BODY(4)"),
        ["odd names"] = ("""
            [Hamiltonian(nameof(@return))] partial class Ω(double ω, double @class, double values, double x, double t) { double @return(double θ, in double @double) => @double * @double / values + ω * @class * x * t * θ * θ; }
            """, "new Ω(2, 1, 2, 1, 1)"),
        ["generated names"] = ("""
            [Hamiltonian(nameof(Energy))] partial class Step(double Dimension) { double Advance = 2, Kernel = 1, Engine = 1; void VectorField(ReadOnlySpan<double> a, Span<double> b, double c) { } double Energy(double h, double steps) => steps * steps / Advance + Dimension * Kernel * Engine * h * h / 2; }
            partial class Outer { const int Dimension = 4; [Hamiltonian] public partial class Inner { double H(double q, double p) => (p * p + Dimension * q * q) / 2; public IHamiltonianSystem Self => Dimension == 4 ? this : null!; } }
            """, "new Step(4), new Outer.Inner().Self"),
        ["the user's own Math and System"] = ("""
            namespace Mine { static class Math { public static double Sin(double x) => 2 * x * x; } class System; class HJ; class Unsafe; struct Span<T>;
                [Hamiltonian] partial class C { double H(double q, double p) => p * p / 2 + Math.Sin(q); } }
            class Routine; class Engine; class Kernel; class T; class U; class ILanes<X>; class MethodImplOptions;
            """, "new Mine.C()"),
        ["inheritance"] = ($$"""
            class Base { protected double k = 4; protected virtual double V(double q) => 0; protected double H(double q, double p) => p * p / 2 + V(q); }
            [Hamiltonian] sealed partial class Sealed : Base { protected override double V(double q) => base.V(q) + k * q * q / 2; }
            [Hamiltonian] partial class First { public double k = 1; {{Energy}} }
            [Hamiltonian] partial class Second : First { public new double k = 3; double H(double q, double p) => p * p / 2 + (k + base.k) * q * q / 2; }
            """, "new Sealed(), new Second()"),
    };

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void BuildsWithoutWarningsAndIntegrates(string name)
    {
        Build build = Compiler.Generate(Cases[name].Source, $"public static class Make {{ public static object[] All() => [{Cases[name].Instances}]; }}");
        Assert.Empty(build.Reported);
        Assert.All((object[])build.Load().GetType("Make")!.GetMethod("All")!.Invoke(null, null)!, instance =>
        {
            var system = (IHamiltonianSystem)instance;
            system.After([1, 0], 0.005, 200).AssertClose([Math.Cos(2), -2 * Math.Sin(2)], 1e-9);
            Assert.Equal((2, 2), (system.Dimension, system.Energy([1, 0])));
        });
    }

    [Fact]
    public void ALocaleChangesNothing()
    {
        string source = Flow.Named("Affine")
            .Source("Hamiltonian") + "[Hamiltonian] partial class D(int n, double[] k) { double H([Size(2)] ReadOnlySpan<double> x) => (n - 3) * -1.5f * Floor(k[1] * -0.5) * x[0] * x[1]; }";
        string expected = Compiler.Generate(source).GeneratedText;
        CultureInfo before = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = Locales.DecimalComma;
            Assert.Equal(expected, Compiler.Generate(source).GeneratedText);
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void NothingButTheMembersCanClashThroughInternalsVisibleTo()
    {
        Assembly assembly = Compiler.Generate($"[Hamiltonian] public partial class C(double k) {{ {Energy} }}").Load();
        Assert.Equal(["C"], assembly.GetTypes().Where(type => !type.IsNested && !type.Name.StartsWith('<')).Select(type => type.Name));
        Assert.Equal(
            typeof(IHamiltonianSystem).GetMethods().Select(method => method.Name).Concat(["ToState", "FromState"]).Order(),
            assembly.GetType("C")!.GetMethods(BindingFlags.DeclaredOnly | BindingFlags.Public | BindingFlags.Instance).Select(method => method.Name).Order());
        Assert.True(assembly.GetType("C")!.IsAssignableTo(typeof(IGenerated)));
    }
}
