using System.Text.RegularExpressions;
using HJ.SourceGen.Algebra;
using HJ.SourceGen.Model;
using Microsoft.CodeAnalysis;
using static HJ.SourceGen.Algebra.Functions;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>The special functions and splines of MathNet.Numerics, and the runtime's elliptic integrals. They are called, and their derivatives are known here.</summary>
internal sealed class SpecialFunctions(Interpreter reader, CallSite call)
{
    private const string MathNet = "global::MathNet.Numerics.SpecialFunctions", Slopes = "global::HJ.CompilerServices.SpecialSlopes";
    private const string Interpolation = "MathNet.Numerics.Interpolation";

    private static readonly string[] OfSpline = ["Integrate", "Interpolate", "Differentiate", "Differentiate2"];

    /// <summary>The call's value, or null for a function that is not known or that moves with an argument by which it has no derivative here.</summary>
    public Value? Evaluate()
    {
        INamedTypeSymbol type = call.Method.ContainingType;
        string name = call.Method.Name;
        bool isOfMathNet = type.Is("MathNet.Numerics", "SpecialFunctions") || type.Is("MathNet.Numerics", "Trig");
        bool isSpline = call.Holder is RunTime && type.AllInterfaces.Append(type).Any(each => each.Is(Interpolation, "IInterpolation"));
        if (!(isOfMathNet || isSpline || type.IsOfRuntime("Elliptic")) || !call.Method.ReturnType.IsDouble() || !call.Method.Parameters.All(each => each.Type.IsNumber()))
        {
            return null;
        }

        Expr[] x = [.. call.Arguments.Select(argument => reader.Code.AsReal(argument, call.At))];
        Expr? value = isSpline ? Spline(name, x)
            : !isOfMathNet ? Call(name, x, FunctionKind.Analytic, "x", $"global::HJ.Elliptic.{name}(x)", $"S.Elliptic{name}(x, 1)", $"S.Elliptic{name}(x, 2)")
            : Composed(name, x) ?? Special(name, x);
        reader.Singularities.Note(value is null ? [] : [value.Value], call.At);
        return value is null ? null : new Real(value.Value);
    }

    /// <summary>The names of a function's arguments, where x may move, and its first two derivatives. In those f is its value and g the first.</summary>
    private static string[]? Formulas(string name) => name switch
    {
        "Erf" => ["x", "1.1283791670955126 * M.Exp(-x * x)", "-2 * x * g"],
        "Erfc" => ["x", "-1.1283791670955126 * M.Exp(-x * x)", "-2 * x * g"],
        "ErfInv" => ["x", "0.886226925452758 * M.Exp(f * f)", "2 * f * g * g"],
        "ErfcInv" => ["x", "-0.886226925452758 * M.Exp(f * f)", "2 * f * g * g"],
        "Gamma" => ["x", "f * S.Polygamma(0, x)", "g * S.Polygamma(0, x) + f * S.Polygamma(1, x)"],
        "GammaLn" => ["x", "S.Polygamma(0, x)", "S.Polygamma(1, x)"],
        "DiGamma" => ["x", "S.Polygamma(1, x)", "S.Polygamma(2, x)"],
        "GammaLowerIncomplete" => ["a x", "M.Pow(x, a - 1) * M.Exp(-x)", "g * ((a - 1) / x - 1)"],
        "GammaUpperIncomplete" => ["a x", "-M.Pow(x, a - 1) * M.Exp(-x)", "g * ((a - 1) / x - 1)"],
        "GammaLowerRegularized" => ["a x", "M.Pow(x, a - 1) * M.Exp(-x - N.GammaLn(a))", "g * ((a - 1) / x - 1)"],
        "GammaUpperRegularized" => ["a x", "-M.Pow(x, a - 1) * M.Exp(-x - N.GammaLn(a))", "g * ((a - 1) / x - 1)"],
        "BetaIncomplete" => ["a b x", "M.Pow(x, a - 1) * M.Pow(1 - x, b - 1)", "g * ((a - 1) / x - (b - 1) / (1 - x))"],
        "BetaRegularized" => ["a b x", "M.Pow(x, a - 1) * M.Pow(1 - x, b - 1) / N.Beta(a, b)", "g * ((a - 1) / x - (b - 1) / (1 - x))"],
        "ExponentialIntegral" => ["x a", "((a - 1) * f - M.Exp(-x)) / x", "((a - 2) * g + M.Exp(-x)) / x"],
        "BesselJ" or "BesselY" => Bessel("a x", name, "a", "1, -1"),
        "BesselI" => Bessel("a x", name, "a", "1, 1"),
        "BesselK" => Bessel("a x", name, "a", "-1, -1"),
        "BesselI0" or "BesselI1" => Bessel("x", "BesselI", name.Substring(7), "1, 1"),
        "BesselK0" or "BesselK1" => Bessel("x", "BesselK", name.Substring(7), "-1, -1"),
        "SphericalBesselJ" or "SphericalBesselY" => ["a x", $"S.SphericalBessel(N.{name}, a, x, 1)", $"S.SphericalBessel(N.{name}, a, x, 2)"],
        "AiryAi" or "AiryBi" => ["x", $"N.{name}Prime(x)", "x * f"],
        "AiryAiPrime" or "AiryBiPrime" => ["x", $"x * N.{name.Substring(0, 6)}(x)", $"N.{name.Substring(0, 6)}(x) + x * f"],
        _ => null,
    };

    private static string[] Bessel(string arguments, string name, string order, string signs) =>
        [arguments, $"S.Bessel(N.{name}, {signs}, {order}, x, 1)", $"S.Bessel(N.{name}, {signs}, {order}, x, 2)"];

    /// <summary>Those that are made of others.</summary>
    private Expr? Composed(string name, Expr[] x) => name switch
    {
        "Logistic" => 1 / (1 + Exp(-x[0])),
        "Logit" => Log(x[0] / (1 - x[0])),
        "Expm1" or "ExponentialMinusOne" => Exp(x[0]) - 1,
        "Log1p" => Log(1 + x[0]),
        "Hypotenuse" => Sqrt(x.Dot(x)),
        "Sec" or "Csc" or "Cot" or "Sech" or "Csch" or "Coth" =>
            1 / MathFunctions.Evaluate((name.StartsWith("Sec", StringComparison.Ordinal) ? "Cos" : name[1] == 's' ? "Sin" : "Tan") + name.Substring(3), x)![0],
        "BetaLn" => Special("GammaLn", [x[0]]) + Special("GammaLn", [x[1]]) - Special("GammaLn", [x[0] + x[1]]),
        "Beta" => Exp(Composed("BetaLn", x)!.Value),
        _ => call.Method.ContainingType.Name == "Trig" ? MathFunctions.Evaluate(name, x)?[0] : null,
    };

    private Expr? Special(string name, Expr[] x)
    {
        if (Formulas(name) is not { } formulas)
        {
            return null;
        }

        string arguments = name == "ExponentialIntegral" ? "x, (int)a" : formulas[0].Replace(" ", ", ");
        string value = $"N.{name}({arguments})", first = Put(formulas[1], "f", value);
        return Call(name, x, FunctionKind.Analytic, formulas[0], value, first, Put(Put(formulas[2], "f", value), "g", $"({first})"));
    }

    private Expr? Spline(string name, Expr[] x)
    {
        string spline = reader.Code.NotNull((RunTime)call.Holder!);
        string[] methods = [.. OfSpline.SkipWhile(method => method != name).Select(method => $"__spline.{method}(x)")];
        return x.Length != 1 || methods.Length == 0 || OutsideLog.IsLate(spline) ? default(Expr?)
            : Call($"{RunTimeReads.Display(spline)}.{name}", x, FunctionKind.Opaque, "x", methods);
    }

    private static string Put(string formula, string name, string code) => Regex.Replace(formula, $@"(?<![\w.]){name}\b", _ => code);

    /// <summary>A function with its successive derivatives by x.</summary>
    private Expr? Call(string name, Expr[] x, FunctionKind kind, string arguments, params string[] formulas)
    {
        string[] names = arguments.Split(' ');
        int moving = Array.IndexOf(names, "x");
        if (x.Length != names.Length || x.Where((_, i) => i != moving).Any(other => other.Rate != Rate.PerCall))
        {
            return null;
        }

        (int derivative, Expr? slope) = (OutsideFunction.Missing, null);
        for (int order = formulas.Length - 1; order >= 0; order--)
        {
            IEnumerable<int> derivatives = names.Select((_, i) => i == moving ? derivative : OutsideFunction.Zero);
            derivative = reader.Reads.Outside.Define(new(name + new string('′', order), Code(formulas[order], names), kind, new(derivatives)));
            Expr value = Outside.Call(derivative, reader.Reads.Outside.Owner, reader.Paths.Condition, x);
            slope = slope is null ? value : Outside.WithSlopes(value, [(x[moving], slope.Value)]);
        }

        return slope;
    }

    private string Code(string formula, string[] names)
    {
        string code = names.Select((name, i) => (name, i)).Aggregate(formula, (text, each) => Put(text, each.name, OutsideFunction.Argument(each.i)));
        code = Put(Put(Put(code, "M", "global::System.Math"), "N", MathNet), "S", Slopes);
        return code.Replace("__spline", $"((global::{Interpolation}.IInterpolation){call.Holder?.Code})");
    }
}
