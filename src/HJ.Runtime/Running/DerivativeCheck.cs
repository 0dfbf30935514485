using HJ.CompilerServices;
using HJ.Schemes;
using static System.FormattableString;

namespace HJ.Running;

/// <summary>
/// Compares each declared derivative with differences of its function. Nothing is known of the function's scale or its noise,
/// so it tries many steps, and objects only if some agree with each other and none agrees with the derivative.
/// </summary>
internal static class DerivativeCheck
{
    private const int CallsPerFunction = 4, Steps = 40;
    private const double Agreement = 1e-4, Plateau = 1e-5;

    // A wrong sign or factor cannot show where the derivative is 0, as at the bottom of a well. So a point beside it is tried too.
    private const double Beside = 1.0 / 64;

    public static void Run(IGenerated owner, Evaluator evaluator, ReadOnlySpan<double> x, double t)
    {
        IReadOnlyList<OutsideFunction> functions = owner.Engine.Info.Description.Functions;
        List<(int Function, double[] Arguments)> calls = Outside.Log = [];
        try
        {
            evaluator.Field(x, t);
        }
        finally
        {
            Outside.Log = null;
        }

        foreach ((int function, double[] arguments) in calls.Where(call => functions[call.Function].Kind == FunctionKind.Declared)
            .GroupBy(call => call.Function).SelectMany(group => group.Take(CallsPerFunction)))
        {
            double[] beside = [.. arguments.Select((value, i) => functions[function].Derivatives[i] < 0 ? value : value + Beside * (value == 0 ? 1 : value))];
            foreach (int i in Enumerable.Range(0, arguments.Length).Where(i => functions[function].Derivatives[i] >= 0))
            {
                Compare(owner, function, arguments, i);
                Compare(owner, function, beside, i);
            }
        }

        Outside.TakeRefusal(owner.Engine);
    }

    private static void Compare(IGenerated owner, int function, double[] arguments, int index)
    {
        SystemInfo info = owner.Engine.Info;
        int derivative = info.Description.Functions[function].Derivatives[index];
        double declared = Outside.Evaluate(owner, derivative, arguments), value = Outside.Evaluate(owner, function, arguments);
        double step = arguments[index] == 0 ? 1 : Math.Abs(arguments[index]) / 4, before = double.NaN, found = double.NaN;
        for (int k = 0, agreeing = 0; k < Steps; k++, step /= 2)
        {
            double quotient = Outside.Difference(owner, function, arguments, index, step);
            if (!double.IsFinite(declared + value) || Math.Abs(quotient - declared) <= Agreement * Math.Abs(declared))
            {
                return;
            }

            bool isAboveRounding = Math.Abs(quotient) * step > Thresholds.Ulp / Plateau * Math.Abs(value);
            agreeing = isAboveRounding && Math.Abs(quotient - before) <= Plateau * Math.Abs(quotient) ? agreeing + 1 : 0;
            found = agreeing >= 3 && IsSmooth(owner, function, arguments, index, step, quotient) ? quotient : found;
            before = quotient;
        }

        if (!double.IsNaN(found))
        {
            string name = info.Description.Functions[function].Name, slope = info.Description.Functions[derivative].Name, at = string.Join(", ", arguments.Select(each => Invariant($"{each:g6}")));
            throw new InvalidOperationException(
                Invariant($"In {info.Name}, {slope} is not the derivative of {name}. At ({at}) it gives {declared:g6}, where differences of {name} give {found:g6}."));
        }
    }

    /// <summary>On a kink the central difference is the mean of two slopes, and the derivative may be either.</summary>
    private static bool IsSmooth(IGenerated owner, int function, double[] arguments, int index, double step, double quotient)
    {
        double[] aside = [.. arguments];
        aside[index] += step;
        return Math.Abs(Outside.Difference(owner, function, aside, index, step) - quotient) <= Agreement * Math.Abs(quotient);
    }
}
