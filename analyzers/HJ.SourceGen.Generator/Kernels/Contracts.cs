namespace HJ.SourceGen.Kernels;

/// <summary>The constants of one of the runtime's kernel interfaces, which say what each means.</summary>
/// <param name="Name">The interface is I{Name}Kernel.</param>
internal abstract record Contract(string Name);

internal sealed record SystemContract() : Contract("System");

internal abstract record SchemeContract(string Name, bool HoldsConditions) : Contract(Name);

internal sealed record TaylorContract(bool HoldsConditions, int EvaluationSize, int[] Families)
    : SchemeContract("Taylor", HoldsConditions);

internal sealed record SplittingContract(int Parts, int ClockPart, bool HasQuadraticKinetic)
    : SchemeContract("Splitting", HoldsConditions: false);

/// <summary>The constants of IStageKernel, which every form of collocation has.</summary>
internal sealed record StageShape(int Stages, bool IsNewtonian, int Variables, int FirstPart, int[] Families);

internal sealed record CollocationContract(bool HoldsConditions, StageShape Shape, int LiftConstants, int LiftPeriod)
    : SchemeContract("Collocation", HoldsConditions);

internal sealed record ChartCollocationContract(bool HoldsConditions, StageShape Shape)
    : SchemeContract("ChartCollocation", HoldsConditions);

internal sealed record AdaptiveContract(StageShape Shape, int CasimirDegree, int[] Places, int Poles, int RealPoles, int Angles, int Switches, bool IsOpaque)
    : SchemeContract("Adaptive", HoldsConditions: false);
