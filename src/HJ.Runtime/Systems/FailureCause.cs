namespace HJ;

/// <summary>Why a run stopped. Later versions may add causes.</summary>
public enum FailureCause
{
    /// <summary>The equations of a step, or of another map, could not be solved.</summary>
    NotConverged,

    /// <summary>A value stopped being finite.</summary>
    NotFinite,

    /// <summary>The state left the energy's domain.</summary>
    OutsideDomain,

    /// <summary>A step turned too far for the exponential chart.</summary>
    BeyondChart,

    /// <summary>The fixed step is plainly too long for the motion.</summary>
    UnresolvedStep,

    /// <summary>The orbit ran into a singularity of the energy, as when two bodies meet.</summary>
    Collision,

    /// <summary>A coordinate grew without bound.</summary>
    BlowUp,

    /// <summary>Impacts, or crossings of a kink, came ever faster without end.</summary>
    PileUp,

    /// <summary>A tangent vector grew beyond the range of double, as it does on a chaotic orbit. The orbit itself is sound.</summary>
    TangentOverflow,
}
