using HJ.Schemes;
using static System.FormattableString;

namespace HJ.Running;

/// <summary>Why and when a member stopped.</summary>
/// <param name="Cause">Why.</param>
/// <param name="StepNumber">The step that failed, from 1.</param>
/// <param name="Time">The time of the last good state.</param>
/// <param name="StepSize">The fixed step, or null where the step varies.</param>
internal sealed record Failure(FailureCause Cause, long StepNumber, double Time, double? StepSize = null)
{
    private const int MostNames = 12;
    private const string UsePropagate = "or let Propagate choose the steps.";

    /// <summary>The indices of the coordinates involved, where they are known.</summary>
    public int[] Coordinates { get; init; } = [];

    /// <summary>Why no other step would help, where that is known.</summary>
    public string? Reason { get; init; }

    public static FailureCause CauseOf(Fault fault) => fault switch
    {
        Fault.Unsolved => FailureCause.NotConverged,
        Fault.NotFinite => FailureCause.NotFinite,
        Fault.OutsideDomain => FailureCause.OutsideDomain,
        _ => FailureCause.BeyondChart,
    };

    /// <summary>The failure with its reason, if the field is not finite at the last good state or an outside function has refused a call.</summary>
    public Failure Explained(Evaluator evaluator, ReadOnlySpan<double> x)
    {
        string? refusal = Outside.TakeRefusal(evaluator.Engine);
        if (!evaluator.IsInDomain(x, Time))
        {
            return this with { Reason = $"the state is outside the energy's domain.{evaluator.Blame(x, Time)}" };
        }

        if (Require.FirstNotFinite(evaluator.Field(x, Time)) < 0)
        {
            return refusal is null || Cause is not (FailureCause.NotFinite or FailureCause.NotConverged)
                ? this
                : this with { Cause = FailureCause.OutsideDomain, Reason = $"the step leads where a function is not defined. {refusal}" };
        }

        string blame = evaluator.Blame(x, Time) + (Outside.TakeRefusal(evaluator.Engine) is { } thrown ? $" {thrown}" : "");
        return this with
        {
            Cause = Cause == FailureCause.NotConverged ? FailureCause.NotFinite : Cause,
            Reason = $"the vector field is not finite at this state, so no step can leave it.{blame}",
        };
    }

    public string[] Names(SystemInfo info) => [.. Coordinates.Select(i => info.Coordinates[i])];

    public string Describe(SystemInfo info)
    {
        string what = StepSize is null || Cause == FailureCause.PileUp
            ? Invariant($"The run of {info.Name} stopped at t = {Time}: {Reason ?? OfVaryingStep()}")
            : Invariant($"Step {StepNumber} of {info.Name}, from t = {Time} with h = {StepSize}, failed: {Reason ?? OfFixedStep()}");
        string[] names = Names(info);
        string where = names.Length == 0 ? "" : $" It involves {string.Join(", ", names.Take(MostNames))}{(names.Length > MostNames ? " and more" : "")}.";
        return $"{what}{where} The state is the last good one.";
    }

    public ConvergenceException ToException(SystemInfo info) => new(Describe(info), Time, StepNumber) { Cause = Cause, Coordinates = Names(info) };

    private string OfFixedStep() => Cause switch
    {
        FailureCause.NotConverged => $"its equations did not converge. Try a smaller step, {UsePropagate}",
        FailureCause.NotFinite =>
            $"a value stopped being finite. Check that the parameters and the orbit keep away from the energy's singularities. Try a smaller step, {UsePropagate}",
        FailureCause.OutsideDomain => $"the state is outside the energy's domain. Check that the true orbit stays inside. Try a smaller step, {UsePropagate}",
        FailureCause.UnresolvedStep =>
            $"it is too long for the motion there, and ends far from the true orbit. Try a smaller step, {UsePropagate} To take such steps all the same, set ChecksStep = false on the class's attribute.",
        FailureCause.Collision or FailureCause.BlowUp => $"{OfVaryingStep()} Propagate finds the time at which that happens.",
        _ => $"it turns too far for the exponential chart. Try a smaller step, {UsePropagate}",
    };

    private string OfVaryingStep() => Cause switch
    {
        FailureCause.Collision => "the orbit runs into a singularity of the energy, as in a collision. No step can pass it; soften the potential, or stop the run with an event.",
        FailureCause.BlowUp => "the solution blows up: a coordinate grows beyond all bounds.",
        FailureCause.PileUp => "impacts or kinks follow each other ever faster, or the orbit has come to rest on their surface. The motion along it needs a model of its own.",
        FailureCause.OutsideDomain => "the orbit is at the edge of the energy's domain, or outside it.",
        FailureCause.NotFinite => "the vector field is not finite there. Check the parameters and the energy's singularities.",
        _ => "no step is short enough to follow the motion there.",
    };
}
