using System.Runtime.CompilerServices;
using HJ.CompilerServices;
using HJ.Lanes;
using HJ.Schemes;

namespace HJ.Running;

/// <summary>An <see cref="IAdaptiveKernel"/> whose type is known only at run time, as a term of a sum is. Its members are those of the kernel.</summary>
internal abstract class TermKernel
{
    public bool IsNewtonian { get; protected init; }

    public bool HasDomain { get; protected init; }

    public bool IsOpaque { get; protected init; }

    public bool Surveys { get; protected init; }

    public bool HasWalls { get; protected init; }

    /// <summary>The number of the Casimirs that its Leaf keeps, or 0 if it has none.</summary>
    public int LeafCasimirs { get; protected init; }

    public int CasimirDegree { get; protected init; }

    public int ParameterCount { get; protected init; }

    public int FrameSize { get; protected init; }

    public int KeptSize { get; protected init; }

    public int FirstPart { get; protected init; }

    public int Poles { get; protected init; }

    public int RealPoles { get; protected init; }

    public int Angles { get; protected init; }

    public int Switches { get; protected init; }

    public int[] Places { get; protected init; } = [];

    public int[] Families { get; protected init; } = [];

    /// <summary>Its routines, compiled for one kind of lanes. A call of one costs no more than a virtual call.</summary>
    public abstract TermRoutines<T> In<T, L>()
        where T : unmanaged
        where L : struct, ILanes<T>;
}

/// <inheritdoc cref="TermKernel.In"/>
internal abstract class TermRoutines<T>
{
    public abstract void Prepare(ref T frame);

    public abstract void Domain(ref T frame, ref T y, ref T isOutside);

    public abstract void InverseMasses(ref T frame, ref T inverseMasses);

    public abstract void Clock(ref T frame, ref T kept, ref T node);

    public abstract void FirstField(ref T frame, ref T kept, ref T y, ref T slopes);

    /// <summary>The second and the third part.</summary>
    public abstract void LaterFields(ref T frame, ref T kept, ref T y, ref T slopes);

    public abstract void Watch(ref T frame, ref T time, ref T y, ref T values);

    public abstract void Survey(ref T frame, ref T otherPoint, ref T y, ref T changes);

    public abstract void Walls(ref T frame, ref T time, ref T y, ref T count);

    public abstract void Kinks(ref T frame, ref T time, ref T y, ref T values);

    public abstract void Leaf(ref T frame, ref T input, ref T output);
}

internal sealed class TermKernel<K> : TermKernel
    where K : struct, IAdaptiveKernel
{
    private readonly K kernel;

    public TermKernel(K kernel)
    {
        this.kernel = kernel;
        (IsNewtonian, HasDomain, IsOpaque, Surveys, HasWalls) = (K.IsNewtonian, K.HasDomain, K.IsOpaque && kernel.HidesKinks, K.Surveys, K.HasWalls);
        (LeafCasimirs, CasimirDegree) = (K.KnowsLeaves ? Math.Max(K.Casimirs, kernel.CasimirCount) : 0, K.CasimirDegree);
        (ParameterCount, FrameSize, KeptSize, FirstPart) = (kernel.ParameterCount, kernel.FrameSize, kernel.KeptSize, kernel.FirstPart);
        (Poles, RealPoles, Angles, Switches) = (kernel.Poles, kernel.RealPoles, kernel.Angles, kernel.Switches);
        (Places, Families) = (kernel.Places.ToArray(), kernel.Families.ToArray());
    }

    public override TermRoutines<T> In<T, L>() => new Routines<T, L>(kernel);

    private sealed class Routines<T, L>(K given) : TermRoutines<T>
        where T : unmanaged
        where L : struct, ILanes<T>
    {
        private K kernel = given;

        public override void Prepare(ref T frame) => kernel.Prepare<T, L>(ref frame);

        public override void Domain(ref T frame, ref T y, ref T isOutside) => kernel.Domain<T, L>(ref frame, ref y, ref isOutside);

        public override void InverseMasses(ref T frame, ref T inverseMasses) => kernel.InverseMasses<T, L>(ref frame, ref inverseMasses);

        [MethodImpl(Hot.Method)]
        public override void Clock(ref T frame, ref T kept, ref T node) => kernel.Clock<T, L>(ref frame, ref kept, ref node);

        [MethodImpl(Hot.Method)]
        public override void FirstField(ref T frame, ref T kept, ref T y, ref T slopes) =>
            kernel.FirstField<T, L>(ref frame, ref kept, ref y, ref slopes);

        [MethodImpl(Hot.Method)]
        public override void LaterFields(ref T frame, ref T kept, ref T y, ref T slopes)
        {
            StageField.Part<K, T, L>(ref kernel, 1, ref frame, ref kept, ref y, ref slopes);
            StageField.Part<K, T, L>(ref kernel, 2, ref frame, ref kept, ref y, ref slopes);
        }

        [MethodImpl(Hot.Method)]
        public override void Watch(ref T frame, ref T time, ref T y, ref T values) => kernel.Watch<T, L>(ref frame, ref time, ref y, ref values);

        public override void Survey(ref T frame, ref T otherPoint, ref T y, ref T changes) =>
            kernel.Survey<T, L>(ref frame, ref otherPoint, ref y, ref changes);

        public override void Walls(ref T frame, ref T time, ref T y, ref T count) => kernel.Walls<T, L>(ref frame, ref time, ref y, ref count);

        [MethodImpl(Hot.Method)]
        public override void Kinks(ref T frame, ref T time, ref T y, ref T values) => kernel.Kinks<T, L>(ref frame, ref time, ref y, ref values);

        public override void Leaf(ref T frame, ref T input, ref T output) => kernel.Leaf<T, L>(ref frame, ref input, ref output);
    }
}
