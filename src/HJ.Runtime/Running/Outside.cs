using HJ.CompilerServices;

namespace HJ.Running;

/// <summary>Single calls of a class's outside functions. A trial step may stray where one is not defined, so its refusal becomes NaN.</summary>
internal static class Outside
{
    [ThreadStatic]
    private static (Engine Engine, string Text)? lastRefusal;

    [ThreadStatic]
    private static (Type? Class, Engine Engine) last;

    /// <summary>While this is set, it collects the calls on this thread.</summary>
    [field: ThreadStatic]
    public static List<(int Function, double[] Arguments)>? Log { get; set; }

    /// <summary>An engine of an instance's class. Finding the present one may read all of its lists.</summary>
    public static Engine EngineOf(IGenerated owner) => last.Class == owner.GetType() ? last.Engine : (last = (owner.GetType(), owner.Engine)).Engine;

    public static double Evaluate(IGenerated owner, int function, ReadOnlySpan<double> arguments)
    {
        // A loop to convergence might never end on these.
        if (Require.FirstNotFinite(arguments) >= 0)
        {
            return double.NaN;
        }

        Log?.Add((function, arguments.ToArray()));
        try
        {
            return owner.CallFunction(function, arguments);
        }
        catch (Exception error) when (IsRefusal(error))
        {
            lastRefusal = (EngineOf(owner), $"{EngineOf(owner).Info.Description.Functions[function].Name} threw {error.GetType().Name}: {error.Message}");
            return double.NaN;
        }
    }

    /// <summary>The central difference quotient by one argument.</summary>
    public static double Difference(IGenerated owner, int function, Span<double> arguments, int index, double step)
    {
        double middle = arguments[index], high = arguments[index] = middle + step, above = Evaluate(owner, function, arguments);
        double low = arguments[index] = middle - step, below = Evaluate(owner, function, arguments);
        arguments[index] = middle;
        return (above - below) / (high - low);
    }

    /// <summary>The last refusal of one of a class's functions on this thread, once.</summary>
    public static string? TakeRefusal(Engine engine)
    {
        bool isOwn = lastRefusal is var (refusing, _) && engine.Terms.Select(term => term.Engine).Append(engine).Any(refusing.IsOfClassOf);
        string? text = isOwn ? lastRefusal?.Text : null;
        lastRefusal = null;
        return text;
    }

    /// <summary>Whether an exception says that the arguments are wrong. Any other ends the run at once.</summary>
    public static bool IsRefusal(Exception error) =>
        error is ArgumentException or ArithmeticException or IndexOutOfRangeException or KeyNotFoundException or (InvalidOperationException and not ObjectDisposedException);
}
