using System.ComponentModel;
using System.Numerics;
using System.Runtime.Intrinsics;
using HJ.Lanes;
using HJ.Running;
using HJ.Schemes;

namespace HJ.CompilerServices;

/// <summary>The scheme with a varying step, joined to the kernel that was derived for it.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class AdaptiveMethod
{
    private protected AdaptiveMethod()
    {
    }

    /// <summary>Collocation of the state itself.</summary>
    public static AdaptiveMethod Collocation<K>(K kernel)
        where K : struct, IAdaptiveKernel => new CollocationMethod<K>(kernel);

    internal abstract AdaptiveScheme CreateScheme(RunnerKind kind);

    internal abstract PoleSigns CreatePoleSigns();

    internal abstract TermKernel AsTerm();

    private sealed class CollocationMethod<K>(K kernel) : AdaptiveMethod
        where K : struct, IAdaptiveKernel
    {
        internal override AdaptiveScheme CreateScheme(RunnerKind kind) => LaneChoice.For(kind, K.Stages) switch
        {
            LaneKind.Wide => Create<Vector512<double>, WideLanes>(kind),
            LaneKind.Narrow => Create<Vector<double>, NarrowLanes>(kind),
            LaneKind.Dual => Create<Vector512<double>, DualLanes>(kind),
            _ => Create<double, ScalarLanes>(kind),
        };

        internal override PoleSigns CreatePoleSigns() => new PoleSigns<K>(kernel);

        internal override TermKernel AsTerm() => new TermKernel<K>(kernel);

        private AdaptiveScheme Create<T, L>(RunnerKind kind)
            where T : unmanaged
            where L : struct, IRunLanes<T> => !L.IsSingle && kind == RunnerKind.Single
                ? new AdaptiveScheme<K, T, L, StagesInLanes<K, T, L>>(kernel)
                : new AdaptiveScheme<K, T, L, StagesInTurn<K, T, L>>(kernel);
    }
}
