using HJ.Lanes;
using HJ.Numerics;

namespace HJ.Schemes;

/// <summary>Gauss collocation of order 16 with a step that follows the motion. Each member has its own clock.</summary>
internal abstract class AdaptiveScheme(int members)
{
    public StepControl[] Controls { get; } = [.. Enumerable.Range(0, members).Select(_ => new StepControl())];

    /// <summary>Why each member has stopped, if it has.</summary>
    public FailureCause?[] Causes { get; } = new FailureCause?[members];

    /// <summary>On dual numbers, the scale of each coordinate, if that is known. A tangent's components are compared in those.</summary>
    public double[]? TangentScales { get; set; }

    public abstract void LoadParameters(int lane, ReadOnlySpan<double> values);

    public abstract void Load(int lane, ReadOnlySpan<double> x);

    public abstract void Read(int lane, Span<double> x);

    /// <summary>Starts a member from its loaded state, with no history.</summary>
    public abstract void Begin(int member, Instant time, double tolerance);

    /// <summary>Tries a step for some members, and returns those that took it. None may have arrived or stopped.</summary>
    public abstract MemberSet Attempt(MemberSet members, ITurnObserver? turns = null);

    /// <summary>The slopes L_j of the one trajectory's last step, by stage and then by coordinate. A position of a Newtonian system has none.</summary>
    public abstract void Sketch(StepSketch sketch);

    /// <summary>On dual numbers, just beyond a kink: how much later the orbit along the tangent in a lane meets it. The field is that before the kink.</summary>
    public abstract double KinkDelay(int lane, ReadOnlySpan<double> field);
}
