using System.ComponentModel;

namespace HJ.CompilerServices;

/// <summary>
/// The straight-line routines of an <see cref="IKernel"/>, each stated as input → output. "Held" is a second copy of a point, at
/// which the energy's conditions are judged. Routines from <see cref="Prepare"/> on use what earlier ones left in
/// the frame and the kept values.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public enum Routine
{
    /// <summary>x → ∇H, H.</summary>
    Gradient,

    /// <summary>x, v → Π(x) v.</summary>
    Bracket,

    /// <summary>x → the Casimirs.</summary>
    Casimirs,

    /// <summary>z, ξ → α − z, β − z, and whether ξ is beyond the chart.</summary>
    Chart,

    /// <summary>x → not 0 outside the energy's domain.</summary>
    Domain,

    /// <summary>→ not 0 for each requirement that the parameters break.</summary>
    Requirements,

    /// <summary>x → the gradient of the Casimir that was subtracted from H.</summary>
    Shift,

    /// <summary>A state with velocities → the state with momenta.</summary>
    Momenta,

    /// <summary>Computes what depends on the parameters and the step size alone.</summary>
    Prepare,

    /// <summary>Computes what is fixed during a step. Collocation: c_i, b_i, the lift's constants →.</summary>
    Clock,

    /// <summary>Taylor: x → a guess of z − x.</summary>
    Predict,

    /// <summary>Taylor: z, held →. Factors Newton's matrix.</summary>
    Factor,

    /// <summary>Taylor: z, held → α − z, β − α, ξ, whether ξ is beyond the chart, what <see cref="Terms"/> needs.</summary>
    Evaluate,

    /// <summary>Taylor: a residual → Newton's correction δ.</summary>
    Solve,

    /// <summary>Taylor: δ → the change in β − α.</summary>
    Correct,

    /// <summary>Taylor: z, the output of <see cref="Evaluate"/> → S_1, S_2, …</summary>
    Terms,

    /// <summary>Collocation: x → the lifted variables y, then the lift's constants.</summary>
    Lift,

    /// <summary>Collocation: y, the lift's constants → x.</summary>
    Project,

    /// <summary>Collocation: y, held → h·b_i·ẏ for the first part of y.</summary>
    FirstField,

    /// <summary>Collocation: the same for the rest of y, after the first part has moved.</summary>
    SecondField,

    /// <summary>Splitting: x, with d in the output → d after the flow of one part. Part k is Flow + 2k; Flow + 2k + 1 gives that flow's τ·∂H/∂m.</summary>
    Flow = 64,
}
