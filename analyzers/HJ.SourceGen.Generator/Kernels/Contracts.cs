using HJ.SourceGen.Algebra;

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
internal sealed record StageShape(int Stages, bool IsNewtonian, Expr Variables, Expr FirstPart, WholeList Families)
{
    /// <summary>Where the third part starts, if the parts are colours.</summary>
    public int? ThirdPart { get; init; }
}

internal sealed record CollocationContract(bool HoldsConditions, StageShape Shape, Expr LiftConstants, int LiftPeriod)
    : SchemeContract("Collocation", HoldsConditions);

internal sealed record ChartCollocationContract(bool HoldsConditions, StageShape Shape)
    : SchemeContract("ChartCollocation", HoldsConditions);

/// <summary>The constants of IAdaptiveKernel that say what a step must watch.</summary>
internal sealed record WatchShape(int Poles, int RealPoles, int Angles, Expr Switches, Expr HidesKinks)
{
    public bool Surveys { get; init; }

    public bool HasWalls { get; init; }
}

internal sealed record AdaptiveContract(StageShape Shape, int CasimirDegree, WholeList Places, WatchShape Watch)
    : SchemeContract("Adaptive", HoldsConditions: false)
{
    /// <summary>The number of Casimirs in the routine Leaf, if there is one.</summary>
    public Expr? Casimirs { get; init; }
}

/// <summary>A pattern of numbers, repeated; or without one, the numbers that rise from a start.</summary>
internal sealed record WholeRun(Expr Count, int[]? Pattern, Expr Start = default)
{
    public static WholeRun Range(Expr start, Expr count) => new(count, null, start);
}

/// <summary>A list of whole numbers, whose length may be known only at run time.</summary>
internal sealed record WholeList(WholeRun[] Runs)
{
    public static implicit operator WholeList(int[] values) => new([new(1, values)]);

    /// <summary>A number for each value of a shape, which all its repetitions share.</summary>
    public static WholeList Of(int[] values, Shape shape) =>
        new([.. shape.Runs().Select(run => new WholeRun(run.Repeat?.Count ?? 1, values.Slice(run.First, run.Width)))]);

    /// <summary>Where the elements lie that some values of a shape stand for. Values that repeat together stay together.</summary>
    public static WholeList Places(int[] values, Shape shape) => shape.IsFixed ? values : new WholeList(
    [
        .. from value in values
           from run in shape.Runs()
           where run.First == value
           select WholeRun.Range(run.Start, run.Length),
    ]);
}
