using System.Runtime.CompilerServices;
using HJ.CompilerServices;

namespace HJ.Sums;

/// <summary>What selects the code of a scheme, and so must be a type, though a sum learns it at run time.</summary>
internal interface ISumForm
{
    static virtual bool IsNewtonian => false;

    static virtual bool KnowsLeaves => false;

    static virtual int CasimirDegree => 1;
}

/// <summary>The kernel of a sum for the calls without a step.</summary>
internal readonly struct SumKernel<TForm>(SumPlan given) : IAdaptiveKernel
    where TForm : struct, ISumForm
{
    private readonly SumPlan plan = given;

    public static bool HasTime => true;

    public static bool HasDomain => true;

    public static bool HoldsConditions => false;

    public static int Stages => 8;

    public static bool IsNewtonian => TForm.IsNewtonian;

    public static int CasimirDegree => TForm.CasimirDegree;

    public static bool KnowsLeaves => TForm.KnowsLeaves;

    public static bool IsOpaque => true;

    public static bool Surveys => true;

    public static bool HasWalls => true;

    public bool HidesKinks => plan.Terms.Any(term => term.Kernel.IsOpaque);

    public int CasimirCount { get; } = given.LeafCasimirs;

    public int Dimension { get; } = given.Dimension;

    public int ParameterCount { get; } = given.ParameterCount;

    public int FrameSize { get; } = given.FrameSize;

    public int KeptSize { get; } = given.KeptSize;

    public int Variables { get; } = given.Dimension;

    public int FirstPart { get; } = given.FirstPart;

    public ReadOnlySpan<int> Families => plan.Families;

    public ReadOnlySpan<int> Places => plan.Places;

    public int Poles { get; } = given.Poles;

    public int RealPoles { get; } = given.RealPoles;

    public int Angles { get; } = given.Angles;

    public int Switches { get; } = given.Switches;

    void ISchemeKernel.Prepare<T, L>(ref T frame) => SumField<T, L>.Prepare(plan, ref frame);

    void IRoutineSet.Domain<T, L>(ref T frame, ref T x, ref T isOutside) => SumField<T, L>.Domain(plan, ref frame, ref x, ref isOutside);

    void IAdaptiveKernel.InverseMasses<T, L>(ref T frame, ref T inverseMasses) =>
        SumField<T, L>.Copy(ref Unsafe.Add(ref frame, plan.InverseMasses), ref inverseMasses, IsNewtonian ? plan.Unknowns : 0);

    void IStageKernel.Clock<T, L>(ref T frame, ref T kept, ref T node) => SumField<T, L>.Clock(plan, ref frame, ref kept, ref node);

    void IStageKernel.FirstField<T, L>(ref T frame, ref T kept, ref T yAndHeld, ref T slopes) =>
        SumField<T, L>.First(plan, ref frame, ref kept, ref yAndHeld, ref slopes, hasHeldCopy: false);

    void IStageKernel.SecondField<T, L>(ref T frame, ref T kept, ref T yAndHeld, ref T slopes) =>
        SumField<T, L>.Second(plan, ref frame, ref kept, ref yAndHeld, ref slopes, hasHeldCopy: false);

    void IAdaptiveKernel.Watch<T, L>(ref T frame, ref T time, ref T y, ref T values) =>
        SumWatch<T, L>.Watch(plan, ref frame, ref time, ref y, ref values);

    void IAdaptiveKernel.Kinks<T, L>(ref T frame, ref T time, ref T y, ref T values) =>
        SumWatch<T, L>.Kinks(plan, ref frame, ref time, ref y, ref values);

    void IAdaptiveKernel.Walls<T, L>(ref T frame, ref T time, ref T y, ref T count) =>
        SumWatch<T, L>.Walls(plan, ref frame, ref time, ref y, ref count);

    void IAdaptiveKernel.Survey<T, L>(ref T frame, ref T otherPoint, ref T y, ref T changes) =>
        SumWatch<T, L>.Survey(plan, ref frame, ref otherPoint, ref y, ref changes);

    void IAdaptiveKernel.Leaf<T, L>(ref T frame, ref T ySizesAndTargets, ref T correctionAndCasimirs) =>
        SumWatch<T, L>.Leaf(plan, ref frame, ref ySizesAndTargets, ref correctionAndCasimirs);
}
