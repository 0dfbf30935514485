using HJ.CompilerServices;

namespace HJ.Sums;

/// <summary>Joins a sum to the schemes, with the types that stand for its form and its order.</summary>
internal static class SumMethods
{
    /// <summary>The terms have one bracket, so what any of them knows of its Casimirs holds.</summary>
    public static AdaptiveMethod Adaptive(SumPlan plan) => (plan.Terms.Min(term => term.Kernel.CasimirDegree), plan.OfLeaves >= 0) switch
    {
        _ when plan.IsNewtonian => Adaptive<Newtonian>(plan),
        (1, _) => Adaptive<General<One>>(plan),
        (2, false) => Adaptive<General<Two>>(plan),
        (2, true) => Adaptive<WithLeaves<Two>>(plan),
        (_, false) => Adaptive<General<Next<Two>>>(plan),
        (_, true) => Adaptive<WithLeaves<Next<Two>>>(plan),
    };

    public static StepMethod FixedStep(SumPlan plan, Description sum) =>
        SumDescription.FollowsExactFlow(sum.Kind, sum.HasForces) ? StepMethod.ExactFlow()
        : plan.IsNewtonian ? Gauss<Newtonian>(plan, sum.Order / 2)
        : Gauss<General<One>>(plan, sum.Order / 2);

    private static AdaptiveMethod Adaptive<TForm>(SumPlan plan)
        where TForm : struct, ISumForm => AdaptiveMethod.Collocation(new SumKernel<TForm>(plan));

    private static StepMethod Gauss<TForm>(SumPlan plan, int stages)
        where TForm : struct, ISumForm
    {
        StepMethod With<TStages>()
            where TStages : struct, ICount => StepMethod.Collocation(new SumStepKernel<TForm, TStages>(plan));

        return stages switch
        {
            1 => With<One>(),
            2 => With<Two>(),
            3 => With<Next<Two>>(),
            4 => With<Twice<Two>>(),
            5 => With<Next<Twice<Two>>>(),
            6 => With<Twice<Next<Two>>>(),
            7 => With<Next<Twice<Next<Two>>>>(),
            _ => With<Twice<Twice<Two>>>(),
        };
    }

    private readonly struct Newtonian : ISumForm
    {
        public static bool IsNewtonian => true;
    }

    private readonly struct General<TDegree> : ISumForm
        where TDegree : struct, ICount
    {
        public static int CasimirDegree => TDegree.Value;
    }

    private readonly struct WithLeaves<TDegree> : ISumForm
        where TDegree : struct, ICount
    {
        public static int CasimirDegree => TDegree.Value;

        public static bool KnowsLeaves => true;
    }

    private readonly struct One : ICount
    {
        public static int Value => 1;
    }

    private readonly struct Two : ICount
    {
        public static int Value => 2;
    }

    private readonly struct Next<TCount> : ICount
        where TCount : struct, ICount
    {
        public static int Value => TCount.Value + 1;
    }

    private readonly struct Twice<TCount> : ICount
        where TCount : struct, ICount
    {
        public static int Value => 2 * TCount.Value;
    }
}
