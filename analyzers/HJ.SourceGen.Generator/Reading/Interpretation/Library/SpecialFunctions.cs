using HJ.SourceGen.Algebra;
using HJ.SourceGen.Model;
using Microsoft.CodeAnalysis;
using static HJ.SourceGen.Algebra.Functions;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>The special functions and splines of MathNet.Numerics, and the runtime's elliptic integrals. They are called, and their derivatives are known.</summary>
internal sealed class SpecialFunctions(Interpreter reader, CallSite call)
{
    private const string Interpolation = "MathNet.Numerics.Interpolation";

    /// <summary>The call's value, or null for a function that is not known or that moves with an argument by which it has no derivative here.</summary>
    public Value? Evaluate()
    {
        INamedTypeSymbol type = call.Method.ContainingType;
        string name = call.Method.Name;
        bool isOfMathNet = type.Is("MathNet.Numerics", "SpecialFunctions") || type.Is("MathNet.Numerics", "Trig");
        bool isSpline = call.Holder is RunTime && type.AllInterfaces.Append(type).Any(each => each.Is(Interpolation, "IInterpolation"));
        bool isOfNumbers = call.Method.ReturnType.IsDouble() && call.Method.Parameters.All(each => each.Type.IsNumber());
        if (!(isOfMathNet || isSpline || type.IsOfRuntime("Elliptic")) || !isOfNumbers)
        {
            return null;
        }

        Expr[] x = [.. call.Arguments.Select(argument => reader.Code.AsReal(argument, call.At))];
        Expr? value = isSpline ? Spline(name, x)
            : isOfMathNet ? Composed(name, x) ?? OfMathNet(name, x)
            : Call(name, SpecialFormula.OfElliptic(name), FunctionKind.Analytic, x);
        reader.Singularities.Note(value is null ? [] : [value.Value], call.At);
        return value is null ? null : new Real(value.Value);
    }

    /// <summary>Those that are made of others.</summary>
    private Expr? Composed(string name, Expr[] x) => name switch
    {
        "Logistic" => 1 / (1 + Exp(-x[0])),
        "Logit" => Log(x[0] / (1 - x[0])),
        "Expm1" or "ExponentialMinusOne" => Exp(x[0]) - 1,
        "Log1p" => Log(1 + x[0]),
        "Hypotenuse" => Sqrt(x.Dot(x)),
        "Sec" => 1 / Cos(x[0]),
        "Csc" => 1 / Sin(x[0]),
        "Cot" => 1 / Functions.Call(Op.Tan, x[0]),
        "Sech" => 1 / Functions.Call(Op.Cosh, x[0]),
        "Csch" => 1 / Functions.Call(Op.Sinh, x[0]),
        "Coth" => 1 / Functions.Call(Op.Tanh, x[0]),
        "BetaLn" => OfMathNet("GammaLn", [x[0]]) + OfMathNet("GammaLn", [x[1]]) - OfMathNet("GammaLn", [x[0] + x[1]]),
        "Beta" => Exp(Composed("BetaLn", x)!.Value),
        _ => call.Method.ContainingType.Name == "Trig" ? MathFunctions.Evaluate(name, x)?[0] : null,
    };

    private Expr? OfMathNet(string name, Expr[] x) => Call(name, SpecialFormula.OfMathNet(name), FunctionKind.Analytic, x);

    /// <summary>The indices that choose the spline are further arguments.</summary>
    private Expr? Spline(string name, Expr[] x)
    {
        string holder = reader.Code.NotNull((RunTime)call.Holder!);
        (string code, (Expr Value, bool IsWhole)[] indices) = reader.Reads.Outside.Bind(holder, first: 1);
        string shown = RunTimeReads.Display(reader.Reads.Outside.Resolve(holder, (_, _) => Printer.Omitted)).Replace("(int)", "");
        SpecialFormula? formula = SpecialFormula.OfSpline(name, $"((global::{Interpolation}.IInterpolation){code})", shown);
        return x.Length != 1 || indices.Any(index => !index.IsWhole && index.Value.Rate != Rate.PerCall) ? null
            : Call($"{shown}.{name}", formula, FunctionKind.Opaque, x, [.. indices.Select(index => index.Value)]);
    }

    /// <summary>A function with its successive derivatives by the argument that may move.</summary>
    private Expr? Call(string name, SpecialFormula? formula, FunctionKind kind, Expr[] x, params Expr[] further)
    {
        if (formula is null || x.Length != formula.Arguments || x.Where((_, i) => i != formula.Moving).Any(other => other.Rate != Rate.PerCall))
        {
            return null;
        }

        Expr[] arguments = [.. x, .. further];
        (int derivative, Expr? slope) = (OutsideFunction.Missing, null);
        for (int order = formula.Codes.Length - 1; order >= 0; order--)
        {
            IEnumerable<int> derivatives = arguments.Select((_, i) => i == formula.Moving ? derivative : OutsideFunction.Zero);
            derivative = reader.Reads.Outside.Define(new(name + new string('′', order), formula.Codes[order], kind, new(derivatives)));
            Expr value = Outside.Call(derivative, reader.Reads.Outside.Owner, reader.Paths.Condition, arguments);
            slope = slope is null ? value : Outside.WithSlopes(value, [(x[formula.Moving], slope.Value)]);
        }

        return slope;
    }
}
