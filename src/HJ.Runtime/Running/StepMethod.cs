using System.ComponentModel;
using System.Numerics;
using System.Runtime.Intrinsics;
using HJ.Lanes;
using HJ.Running;
using HJ.Schemes;

namespace HJ.CompilerServices;

/// <summary>A scheme with a fixed step, joined to the kernel that was derived for it.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class StepMethod
{
    private protected StepMethod()
    {
    }

    /// <summary>The paper's series.</summary>
    public static StepMethod Taylor<K>(K kernel)
        where K : struct, ITaylorKernel => new TaylorMethod<K>(kernel);

    /// <summary>Collocation in a realisation.</summary>
    public static StepMethod Collocation<K>(K kernel)
        where K : struct, ICollocationKernel => new CollocationMethod<K>(kernel);

    /// <summary>Collocation in a chart.</summary>
    public static StepMethod ChartCollocation<K>(K kernel)
        where K : struct, IChartCollocationKernel => new ChartCollocationMethod<K>(kernel);

    /// <summary>A composition of exact flows.</summary>
    public static StepMethod Splitting<K>(K kernel)
        where K : struct, ISplittingKernel => new SplittingMethod<K>(kernel);

    /// <summary>The exact flow, which the scheme with a varying step follows to round-off.</summary>
    public static StepMethod ExactFlow() => new ExactFlowMethod();

    internal abstract FixedStepRunner CreateRunner(Engine engine, RunnerKind kind);

    /// <summary>The first terms of the series S at z, or null if the scheme forms none.</summary>
    internal virtual double[]? SeriesTerms(double[] parameters, ReadOnlySpan<double> z, double t, int count) => null;

    private sealed class ExactFlowMethod : StepMethod
    {
        internal override FixedStepRunner CreateRunner(Engine engine, RunnerKind kind) => new ExactFlowRunner(engine, kind, AdaptiveRunner.Create(engine, kind));
    }

    /// <summary>A scheme with a kernel of its own, which is compiled for the lanes that suit a run.</summary>
    private abstract class KernelMethod : StepMethod
    {
        private protected virtual int Stages => 0;

        internal override FixedStepRunner CreateRunner(Engine engine, RunnerKind kind) => LaneChoice.For(kind, Stages) switch
        {
            LaneKind.Wide => CreateRunner<Vector512<double>, WideLanes>(engine, kind),
            LaneKind.Narrow => CreateRunner<Vector<double>, NarrowLanes>(engine, kind),
            LaneKind.Dual => CreateRunner<Vector512<double>, DualLanes>(engine, kind),
            _ => CreateRunner<double, ScalarLanes>(engine, kind),
        };

        private protected abstract FixedStepRunner CreateRunner<T, L>(Engine engine, RunnerKind kind)
            where T : unmanaged
            where L : struct, IRunLanes<T>;
    }

    private sealed class TaylorMethod<K>(K kernel) : KernelMethod
        where K : struct, ITaylorKernel
    {
        internal override double[] SeriesTerms(double[] parameters, ReadOnlySpan<double> z, double t, int count)
        {
            double[] frame = new double[kernel.FrameSize], kept = new double[kernel.KeptSize + 1], terms = new double[count];
            double[] zAndHeld = [.. z, .. z], zAndMaps = [.. z, .. new double[kernel.EvaluationSize]];
            double[] parametersStepAndTime = [.. parameters, 0, t];
            parametersStepAndTime.CopyTo(frame, 0);
            kernel.Prepare<double, ScalarLanes>(ref frame[0]);
            kernel.Clock<double, ScalarLanes>(ref frame[0], ref kept[0]);
            kernel.Evaluate<double, ScalarLanes>(ref frame[0], ref kept[0], ref zAndHeld[0], ref zAndMaps[z.Length]);
            kernel.Terms<double, ScalarLanes>(ref frame[0], ref zAndMaps[0], ref terms[0]);
            return terms;
        }

        private protected override FixedStepRunner CreateRunner<T, L>(Engine engine, RunnerKind kind) =>
            new FixedStepRunner<K, T, L>(engine, kind, new TaylorScheme<K, T, L>(kernel));
    }

    private sealed class CollocationMethod<K>(K kernel) : KernelMethod
        where K : struct, ICollocationKernel
    {
        private protected override int Stages => K.Stages;

        private protected override FixedStepRunner CreateRunner<T, L>(Engine engine, RunnerKind kind) =>
            new FixedStepRunner<K, T, L>(engine, kind, !L.IsSingle && kind == RunnerKind.Single
                ? new CollocationScheme<K, T, L, StagesInLanes<K, T, L>>(kernel)
                : new CollocationScheme<K, T, L, StagesInTurn<K, T, L>>(kernel));
    }

    private sealed class ChartCollocationMethod<K>(K kernel) : KernelMethod
        where K : struct, IChartCollocationKernel
    {
        private protected override int Stages => K.Stages;

        private protected override FixedStepRunner CreateRunner<T, L>(Engine engine, RunnerKind kind) =>
            new FixedStepRunner<K, T, L>(engine, kind, !L.IsSingle && kind == RunnerKind.Single
                ? new ChartCollocationScheme<K, T, L, StagesInLanes<K, T, L>>(kernel)
                : new ChartCollocationScheme<K, T, L, StagesInTurn<K, T, L>>(kernel));
    }

    private sealed class SplittingMethod<K>(K kernel) : KernelMethod
        where K : struct, ISplittingKernel
    {
        private protected override FixedStepRunner CreateRunner<T, L>(Engine engine, RunnerKind kind) =>
            new FixedStepRunner<K, T, L>(engine, kind, new SplittingScheme<K, T, L>(kernel, engine.Info.Order));
    }
}
