using HJ.Schemes;
using static System.FormattableString;

namespace HJ.Running;

/// <summary>Why and when a member stopped.</summary>
internal readonly record struct Failure(Fault Cause, long StepNumber, double Time, double StepSize)
{
    public string Describe(SystemInfo info) => Invariant($"Step {StepNumber} of {info.Name}, from t = {Time} with h = {StepSize}, failed: ") + Cause switch
    {
        Fault.Unsolved => "its equations did not converge. Try a smaller step.",
        Fault.NotFinite => "a value stopped being finite. Try a smaller step, and check that the parameters and the orbit keep away from the energy's singularities.",
        Fault.OutsideDomain => "the state is outside the energy's domain. Try a smaller step, and check that the true orbit stays inside.",
        _ => "it turns too far for the exponential chart. Try a smaller step.",
    } + " The state is the last good one.";

    public ConvergenceException ToException(SystemInfo info) => new(Describe(info), Time, StepNumber);
}
