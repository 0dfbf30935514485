using HJ.SourceGen.Model;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>The C# of a special function and of its successive derivatives by one argument.</summary>
/// <param name="Arguments">How many it has.</param>
/// <param name="Moving">Which of them may move.</param>
/// <param name="Codes">The function, and then its derivatives.</param>
internal sealed record SpecialFormula(int Arguments, int Moving, params string[] Codes)
{
    private const string Math = "global::System.Math", MathNet = "global::MathNet.Numerics.SpecialFunctions";
    private const string Slopes = "global::HJ.CompilerServices.SpecialSlopes";

    // 2/√π and its reciprocal.
    private const string ErfSlope = "1.1283791670955126", ErfInverseSlope = "0.886226925452758";

    private static readonly string[] SplineMethods = ["Integrate", "Interpolate", "Differentiate", "Differentiate2"];

    public static SpecialFormula OfElliptic(string name)
    {
        string x = OutsideFunction.Argument(0);
        return new(1, 0, $"global::HJ.Elliptic.{name}({x})", $"{Slopes}.Elliptic{name}({x}, 1)", $"{Slopes}.Elliptic{name}({x}, 2)");
    }

    public static SpecialFormula? OfSpline(string name, string spline, string shown)
    {
        string refusal = Literals.Of($"This run needs the derivative of {shown}, which MathNet does not give for that kind of interpolation. "
            + "Use a spline, such as CubicSpline, or call it in a method with a [Derivative].");
        string Call(string method) => $"{spline}.{method}({OutsideFunction.Argument(0)})";
        string Checked(string method) =>
            $"({spline}.SupportsDifferentiation ? {Call(method)} : throw new global::System.NotSupportedException({refusal}))";

        string[] methods = [.. SplineMethods.SkipWhile(method => method != name)];
        return methods.Length == 0
            ? null : new(1, 0, [.. methods.Select(method => method is "Integrate" or "Interpolate" ? Call(method) : Checked(method))]);
    }

    public static SpecialFormula? OfMathNet(string name) => OfOne(name) ?? OfTwo(name) ?? OfThree(name);

    /// <summary>The second derivative is written in the first, g.</summary>
    private static SpecialFormula Of(int arguments, string value, string first, Func<string, string> second) =>
        new(arguments, arguments - 1, value, first, second($"({first})"));

    private static SpecialFormula Bessel(int arguments, string value, string family, string order, string signs)
    {
        string Derivative(int k) =>
            $"{Slopes}.Bessel({MathNet}.{family}, {signs}, {order}, {OutsideFunction.Argument(arguments - 1)}, {Literals.Of(k)})";

        return new(arguments, arguments - 1, value, Derivative(1), Derivative(2));
    }

    private static SpecialFormula? OfOne(string name)
    {
        string x = OutsideFunction.Argument(0), f = $"{MathNet}.{name}({x})";
        string sign = name is "Erfc" or "ErfcInv" ? "-" : "", airy = $"{MathNet}.{name.Replace("Prime", "")}({x})";
        string Polygamma(int order) => $"{Slopes}.Polygamma({Literals.Of(order)}, {x})";

        return name switch
        {
            "Erf" or "Erfc" => Of(1, f, $"{sign}{ErfSlope} * {Math}.Exp(-{x} * {x})", g => $"-2 * {x} * {g}"),
            "ErfInv" or "ErfcInv" => Of(1, f, $"{sign}{ErfInverseSlope} * {Math}.Exp({f} * {f})", g => $"2 * {f} * {g} * {g}"),
            "Gamma" => Of(1, f, $"{f} * {Polygamma(0)}", g => $"{g} * {Polygamma(0)} + {f} * {Polygamma(1)}"),
            "GammaLn" => new(1, 0, f, Polygamma(0), Polygamma(1)),
            "DiGamma" => new(1, 0, f, Polygamma(1), Polygamma(2)),
            "BesselI0" or "BesselI1" => Bessel(1, f, "BesselI", name.Substring(7), "1, 1"),
            "BesselK0" or "BesselK1" => Bessel(1, f, "BesselK", name.Substring(7), "-1, -1"),
            "AiryAi" or "AiryBi" => new(1, 0, f, $"{MathNet}.{name}Prime({x})", $"{x} * {f}"),
            "AiryAiPrime" or "AiryBiPrime" => new(1, 0, f, $"{x} * {airy}", $"{airy} + {x} * {f}"),
            _ => null,
        };
    }

    private static SpecialFormula? OfTwo(string name)
    {
        string a = OutsideFunction.Argument(0), x = OutsideFunction.Argument(1), f = $"{MathNet}.{name}({a}, {x})";
        string sign = name.Contains("Upper") ? "-" : "", norm = name.Contains("Regularized") ? $"{MathNet}.GammaLn({a})" : "0";
        string Gamma(int order) => $"{sign}{Slopes}.IncompleteGamma({a}, {x}, {norm}, {Literals.Of(order)})";
        string Spherical(int order) => $"{Slopes}.SphericalBessel({MathNet}.{name}, {a}, {x}, {Literals.Of(order)})";

        return name switch
        {
            "GammaLowerIncomplete" or "GammaUpperIncomplete" or "GammaLowerRegularized" or "GammaUpperRegularized" => new(2, 1, f, Gamma(1), Gamma(2)),
            "ExponentialIntegral" => ExponentialIntegral(x: a, n: x),
            "BesselJ" or "BesselY" => Bessel(2, f, name, a, "1, -1"),
            "BesselI" => Bessel(2, f, name, a, "1, 1"),
            "BesselK" => Bessel(2, f, name, a, "-1, -1"),
            "SphericalBesselJ" or "SphericalBesselY" => new(2, 1, f, Spherical(1), Spherical(2)),
            _ => null,
        };
    }

    private static SpecialFormula ExponentialIntegral(string x, string n)
    {
        string f = $"{MathNet}.ExponentialIntegral({x}, (int){n})", decay = $"{Math}.Exp(-{x})";
        return Of(2, f, $"(({n} - 1) * {f} - {decay}) / {x}", g => $"(({n} - 2) * {g} + {decay}) / {x}") with { Moving = 0 };
    }

    private static SpecialFormula? OfThree(string name)
    {
        string a = OutsideFunction.Argument(0), b = OutsideFunction.Argument(1), x = OutsideFunction.Argument(2);
        string norm = name == "BetaRegularized" ? $"{MathNet}.BetaLn({a}, {b})" : "0";
        string Beta(int order) => $"{Slopes}.IncompleteBeta({a}, {b}, {x}, {norm}, {Literals.Of(order)})";

        return name is "BetaIncomplete" or "BetaRegularized" ? new(3, 2, $"{MathNet}.{name}({a}, {b}, {x})", Beta(1), Beta(2)) : null;
    }
}
