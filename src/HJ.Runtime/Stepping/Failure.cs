using System.Runtime.CompilerServices;
using HJ.Lanes;
using static System.FormattableString;

namespace HJ.Stepping;

internal enum Cause
{
    Unsolved,
    NotFinite,
    OutsideDomain,
    BeyondChart,
}

/// <summary>Why and when a member stopped.</summary>
internal readonly record struct Failure(Cause Cause, long StepNumber, double Time, double StepSize)
{
    public string Describe(SystemInfo info) => Invariant($"Step {StepNumber} of {info.Name}, from t = {Time} with h = {StepSize}, failed: ") + Cause switch
    {
        Cause.Unsolved => "its equations did not converge. Try a smaller step.",
        Cause.NotFinite => "a value stopped being finite. Try a smaller step, and check that the parameters and the orbit keep away from the energy's singularities.",
        Cause.OutsideDomain => "the state is outside the energy's domain. Try a smaller step, and check that the true orbit stays inside.",
        _ => "it turns too far for the exponential chart. Try a smaller step.",
    } + " The state is the last good one.";

    public ConvergenceException ToException(SystemInfo info) => new(Describe(info), Time, StepNumber);
}

/// <summary>The members that a step could not move, as one mask for each <see cref="Cause"/>.</summary>
internal readonly record struct Faults(int Bits)
{
    public int Members { [MethodImpl(Hot.Inline)] get => (Bits | Bits >> 8 | Bits >> 16 | Bits >> 24) & 0xFF; }

    public Faults With(Cause cause, int members) => new(Bits | members << 8 * (int)cause);

    public Cause Of(int member) => (Cause)(int.TrailingZeroCount(Bits >>> member & 0x01010101) / 8);
}
