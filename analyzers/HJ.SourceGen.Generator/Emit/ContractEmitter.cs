using HJ.SourceGen.Algebra;
using HJ.SourceGen.Emit.Looped;
using HJ.SourceGen.Kernels;

namespace HJ.SourceGen.Emit;

/// <summary>What every kernel says of itself, beside the length of its frame. Its own size is that of its kept values, or of its longest port.</summary>
internal sealed record KernelFacts(bool HasTime, bool HasDomain, Expr Dimension, Expr ParameterCount, Expr OwnSize);

/// <summary>Writes the constants of a kernel's interface. A size that is not known yet is worked out from the layout.</summary>
internal static class ContractEmitter
{
    public static IEnumerable<string> Members(Contract contract, KernelFacts facts) =>
    [
        Fixed("HasTime", facts.HasTime),
        Fixed("HasDomain", facts.HasDomain),
        Size("Dimension", facts.Dimension),
        Size("ParameterCount", facts.ParameterCount),
        .. contract is SchemeContract scheme ? [Size("KeptSize", facts.OwnSize), Fixed("HoldsConditions", scheme.HoldsConditions)] : new[] { Size("PortSize", facts.OwnSize) },
        .. Own(contract),
    ];

    private static string[] Own(Contract contract) => contract switch
    {
        TaylorContract c => [Size("EvaluationSize", c.EvaluationSize), List("Families", c.Families)],
        SplittingContract c => [Fixed("Parts", c.Parts), Fixed("ClockPart", c.ClockPart), Fixed("HasQuadraticKinetic", c.HasQuadraticKinetic)],
        CollocationContract c => [.. Stages(c.Shape), Fixed("LiftPeriod", c.LiftPeriod), Size("LiftConstants", c.LiftConstants)],
        ChartCollocationContract c => Stages(c.Shape),
        AdaptiveContract c =>
        [
            .. Stages(c.Shape), Fixed("CasimirDegree", c.CasimirDegree), List("Places", c.Places),
            Size("Poles", c.Poles), Size("RealPoles", c.RealPoles), Size("Angles", c.Angles), Size("Switches", c.Switches), Fixed("IsOpaque", c.IsOpaque),
            .. c.Casimirs is { } count ? [Fixed("KnowsLeaves", true), Fixed("Casimirs", count)] : Array.Empty<string>(),
            .. c.Surveys ? [Fixed("Surveys", true), Fixed("HasWalls", c.HasWalls)] : Array.Empty<string>(),
        ],
        _ => [],
    };

    private static string[] Stages(StageShape shape) =>
    [
        Fixed("Stages", shape.Stages), Fixed("IsNewtonian", shape.IsNewtonian),
        Size("Variables", shape.Variables), Size("FirstPart", shape.FirstPart), List("Families", shape.Families),
        .. shape.ThirdPart is { } start ? [Fixed("ThirdPart", start)] : Array.Empty<string>(),
    ];

    private static string Fixed(string name, bool value) => $"public static bool {name} => {Literals.Of(value)};";

    private static string Fixed(string name, int value) => $"public static int {name} => {Literals.Of(value)};";

    private static string Size(string name, Expr value) => $"public int {name} {(value.IsConstant ? "=>" : "{ get; } =")} {WholeCode.Of(value)};";

    private static string List(string name, WholeList list)
    {
        static string Numbers(int[] pattern) => string.Join(", ", pattern.Select(value => Literals.Of(value)));
        static string Of(WholeRun run) => run.Pattern is not { } pattern ? $".. global::System.Linq.Enumerable.Range({WholeCode.Of(run.Start)}, {WholeCode.Of(run.Count)})"
            : run.Count == 1 ? Numbers(pattern) : $".. LoopMath.Repeat({WholeCode.Of(run.Count)}, [{Numbers(pattern)}])";
        string items = string.Join(", ", list.Runs.Where(run => !run.Count.IsZero && run.Pattern is not { Length: 0 }).Select(Of));
        return $"public global::System.ReadOnlySpan<int> {name} => {(items.Contains("..") ? "(int[])" : "")}[{items}];";
    }
}
