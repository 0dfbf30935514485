using HJ.SourceGen.Algebra;
using HJ.SourceGen.Kernels;
using HJ.SourceGen.Model;

namespace HJ.SourceGen.Emit;

/// <summary>Writes the constants of a kernel's interface. A size that is not known yet is worked out from the layout.</summary>
internal static class ContractEmitter
{
    public static IEnumerable<string> Members(LinkedKernel linked)
    {
        (Basis basis, Contract contract, _) = linked.Kernel;
        string[] sizes = contract is SchemeContract scheme
            ? [Size("KeptSize", linked.KeptSize), Fixed("HoldsConditions", scheme.HoldsConditions)]
            : [Size("PortSize", linked.Kernel.PortSize)];
        return
        [
            Fixed("HasTime", basis.HasTime),
            Fixed("HasDomain", basis.HasDomain),
            Size("Dimension", basis.Dimension),
            Size("ParameterCount", basis.ParameterCount),
            .. sizes,
            .. Own(contract),
        ];
    }

    public static string Size(string name, Expr value) => $"public int {name} {(value.IsConstant ? "=>" : "{ get; } =")} {WholeCode.Of(value)};";

    private static string[] Own(Contract contract) => contract switch
    {
        TaylorContract c => [Size("EvaluationSize", c.EvaluationSize), List("Families", c.Families)],
        SplittingContract c => [Fixed("Parts", c.Parts), Fixed("ClockPart", c.ClockPart), Fixed("HasQuadraticKinetic", c.HasQuadraticKinetic)],
        CollocationContract c => [.. Stages(c.Shape), Fixed("LiftPeriod", c.LiftPeriod), Size("LiftConstants", c.LiftConstants)],
        ChartCollocationContract c => Stages(c.Shape),
        AdaptiveContract c =>
        [
            .. Stages(c.Shape), Fixed("CasimirDegree", c.CasimirDegree), List("Places", c.Places),
            .. Watch(c.Watch),
            .. c.Casimirs is { } count ? [Fixed("KnowsLeaves", true), Size("CasimirCount", count)] : Array.Empty<string>(),
        ],
        _ => [],
    };

    private static string[] Watch(WatchShape shape) =>
    [
        Size("Poles", shape.Poles), Size("RealPoles", shape.RealPoles), Size("Angles", shape.Angles), Size("Switches", shape.Switches),
        Fixed("IsOpaque", !shape.HidesKinks.IsZero),
        .. shape.HidesKinks.IsConstant ? Array.Empty<string>() : [$"public bool HidesKinks {{ get; }} = {WholeCode.Of(shape.HidesKinks)} != 0;"],
        .. shape.Surveys ? [Fixed("Surveys", true), Fixed("HasWalls", shape.HasWalls)] : Array.Empty<string>(),
    ];

    private static string[] Stages(StageShape shape) =>
    [
        Fixed("Stages", shape.Stages), Fixed("IsNewtonian", shape.IsNewtonian),
        Size("Variables", shape.Variables), Size("FirstPart", shape.FirstPart), List("Families", shape.Families),
        .. shape.ThirdPart is { } start ? [Fixed("ThirdPart", start)] : Array.Empty<string>(),
    ];

    private static string Fixed(string name, bool value) => $"public static bool {name} => {Literals.Of(value)};";

    private static string Fixed(string name, int value) => $"public static int {name} => {Literals.Of(value)};";

    private static string List(string name, WholeList list)
    {
        static string Numbers(int[] pattern) => string.Join(", ", pattern.Select(value => Literals.Of(value)));
        static string Of(WholeRun run) => run.Pattern is not { } pattern ? $".. global::System.Linq.Enumerable.Range({WholeCode.Of(run.Start)}, {WholeCode.Of(run.Count)})"
            : run.Count == 1 ? Numbers(pattern) : $".. LoopMath.Repeat({WholeCode.Of(run.Count)}, [{Numbers(pattern)}])";
        string items = string.Join(", ", list.Runs.Where(run => !run.Count.IsZero && run.Pattern is not { Length: 0 }).Select(Of));
        return $"public global::System.ReadOnlySpan<int> {name} => {(items.Contains("..") ? "(int[])" : "")}[{items}];";
    }
}
