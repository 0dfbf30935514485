using System.ComponentModel;

namespace HJ.CompilerServices;

/// <summary>The truncated series S of the Hamilton–Jacobi equation, and Newton's method for α(z, ∇S(z)) = x.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface ITaylorKernel : IFixedStepKernel
{
    /// <summary>The length of the output of <see cref="Evaluate"/>.</summary>
    int EvaluationSize { get; }

    /// <summary>For each coordinate, its family: those that are coupled and likely to share units.</summary>
    ReadOnlySpan<int> Families { get; }

    /// <summary>Keeps what is fixed during a step.</summary>
    void Clock<T, L>(ref T frame, ref T kept)
        where T : unmanaged
        where L : struct, ILanes<T>;

    /// <summary>Writes a guess of z − x.</summary>
    void Predict<T, L>(ref T frame, ref T kept, ref T x, ref T guess)
        where T : unmanaged
        where L : struct, ILanes<T>;

    /// <summary>Keeps the factors of Newton's matrix at z.</summary>
    void Factor<T, L>(ref T frame, ref T kept, ref T zAndHeld)
        where T : unmanaged
        where L : struct, ILanes<T>;

    /// <summary>Writes α − z, β − α, ξ, whether ξ is beyond the chart, and what <see cref="Terms"/> needs.</summary>
    void Evaluate<T, L>(ref T frame, ref T kept, ref T zAndHeld, ref T maps)
        where T : unmanaged
        where L : struct, ILanes<T>;

    /// <summary>Writes Newton's correction δ for a residual.</summary>
    void Solve<T, L>(ref T frame, ref T kept, ref T residual, ref T delta)
        where T : unmanaged
        where L : struct, ILanes<T>;

    /// <summary>Writes the change in β − α that δ makes.</summary>
    void Correct<T, L>(ref T frame, ref T kept, ref T delta, ref T change)
        where T : unmanaged
        where L : struct, ILanes<T>;

    /// <summary>Writes S_1, S_2, …, from z and the output of <see cref="Evaluate"/>.</summary>
    void Terms<T, L>(ref T frame, ref T zAndMaps, ref T terms)
        where T : unmanaged
        where L : struct, ILanes<T>;
}
