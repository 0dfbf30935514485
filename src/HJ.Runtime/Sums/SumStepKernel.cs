using HJ.CompilerServices;
using static System.Runtime.CompilerServices.Unsafe;

namespace HJ.Sums;

/// <summary>A number as a type.</summary>
internal interface ICount
{
    static abstract int Value { get; }
}

/// <summary>The kernel of a sum for a fixed step: Gauss collocation of the state itself.</summary>
internal readonly struct SumStepKernel<TForm, TStages>(SumPlan given) : ICollocationKernel
    where TForm : struct, ISumForm
    where TStages : struct, ICount
{
    private readonly SumPlan plan = given;

    public static bool HasTime => true;

    public static bool HasDomain => true;

    public static bool HoldsConditions => true;

    public static int Stages => TStages.Value;

    public static bool IsNewtonian => TForm.IsNewtonian;

    public static int LiftPeriod => 0;

    public int LiftConstants => IsNewtonian ? plan.Dimension : 0;

    public int Dimension { get; } = given.Dimension;

    public int ParameterCount { get; } = given.ParameterCount;

    // The variables of a state that Domain is given follow the plan's frame.
    public int FrameSize => plan.FrameSize + plan.Dimension;

    public int KeptSize { get; } = given.KeptSize;

    public int Variables { get; } = given.Dimension;

    public int FirstPart { get; } = given.FirstPart;

    public ReadOnlySpan<int> Families => plan.Families;

    void ISchemeKernel.Prepare<T, L>(ref T frame) => SumField<T, L>.Prepare(plan, ref frame);

    void IRoutineSet.Domain<T, L>(ref T frame, ref T x, ref T isOutside)
    {
        Exchange(ref x, ref Add(ref frame, plan.FrameSize));
        SumField<T, L>.Domain(plan, ref frame, ref Add(ref frame, plan.FrameSize), ref isOutside);
    }

    void IFixedStepKernel.Shift<T, L>(ref T frame, ref T x, ref T gradient) => LoopMath.Clear(ref gradient, 0, Dimension);

    void ICollocationKernel.Lift<T, L>(ref T frame, ref T x, ref T lifted)
    {
        Exchange(ref x, ref lifted);
        for (int i = 0; IsNewtonian && i < plan.Unknowns; i++)
        {
            T factor = L.Mul(Add(ref frame, ParameterCount), Add(ref frame, plan.InverseMasses + i));
            Add(ref lifted, Dimension + i) = factor;
            Add(ref lifted, Dimension + plan.Unknowns + i) = L.Choose(L.Mul(factor, factor), L.Div(L.Constant(1), factor), default);
        }
    }

    void ICollocationKernel.Project<T, L>(ref T frame, ref T lifted, ref T x) => Exchange(ref lifted, ref x);

    void IStageKernel.Clock<T, L>(ref T frame, ref T kept, ref T node) => SumField<T, L>.Clock(plan, ref frame, ref kept, ref node);

    void IStageKernel.FirstField<T, L>(ref T frame, ref T kept, ref T yAndHeld, ref T slopes) =>
        SumField<T, L>.First(plan, ref frame, ref kept, ref yAndHeld, ref slopes, hasHeldCopy: true);

    void IStageKernel.SecondField<T, L>(ref T frame, ref T kept, ref T yAndHeld, ref T slopes) =>
        SumField<T, L>.Second(plan, ref frame, ref kept, ref yAndHeld, ref slopes, hasHeldCopy: true);

    /// <summary>From the order of the state to that of the variables, or back.</summary>
    private void Exchange<T>(ref T source, ref T target)
    {
        for (int i = 0; i < plan.Places.Length; i++)
        {
            Add(ref target, i) = Add(ref source, plan.Places[i]);
        }
    }
}
