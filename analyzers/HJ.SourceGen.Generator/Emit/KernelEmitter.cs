using HJ.SourceGen.Kernels;

namespace HJ.SourceGen.Emit;

/// <summary>Writes a kernel as a struct that implements the interface of its contract.</summary>
internal static class KernelEmitter
{
    public static void Write(CodeWriter code, CompiledKernel compiled)
    {
        (Basis basis, Contract contract, _) = compiled.Kernel;
        code.Line("// T is a number, a vector of members or of stages, or a dual number; L is its arithmetic.");
        code.Lines(Key.Of(basis.Frame));
        code.Line(Marks.GeneratedCode);
        code.Block($"file readonly struct {contract.Name}Kernel : I{contract.Name}Kernel", () =>
        {
            code.Lines(Common(compiled).Concat(Own(contract)));
            var routines = new RoutineEmitter(code, basis);
            foreach (IGrouping<string, CompiledRoutine> series in compiled.Routines.GroupBy(routine => routine.Routine.Name))
            {
                routines.Write([.. series]);
            }
        });
    }

    private static IEnumerable<string> Common(CompiledKernel compiled)
    {
        Basis basis = compiled.Kernel.Basis;
        yield return Fixed("HasTime", basis.HasTime);
        yield return Fixed("HasDomain", basis.HasDomain);
        yield return Size("Dimension", basis.Dimension);
        yield return Size("ParameterCount", basis.Parameters.Values.Length);
        yield return Size("FrameSize", compiled.FrameSize);
        if (compiled.Kernel.Contract is SchemeContract scheme)
        {
            yield return Size("KeptSize", compiled.KeptSize);
            yield return Fixed("HoldsConditions", scheme.HoldsConditions);
        }
        else
        {
            yield return Size("PortSize", compiled.PortSize);
        }
    }

    private static string[] Own(Contract contract) => contract switch
    {
        TaylorContract c => [Size("EvaluationSize", c.EvaluationSize), List("Families", c.Families)],
        SplittingContract c => [Fixed("Parts", c.Parts), Fixed("ClockPart", c.ClockPart), Fixed("HasQuadraticKinetic", c.HasQuadraticKinetic)],
        CollocationContract c => [.. Stages(c.Shape), Fixed("LiftPeriod", c.LiftPeriod), Size("LiftConstants", c.LiftConstants)],
        ChartCollocationContract c => Stages(c.Shape),
        AdaptiveContract c =>
        [
            .. Stages(c.Shape),
            Fixed("CasimirDegree", c.CasimirDegree),
            List("Places", c.Places),
            Size("Poles", c.Poles),
            Size("RealPoles", c.RealPoles),
            Size("Angles", c.Angles),
            Size("Switches", c.Switches),
            Fixed("IsOpaque", c.IsOpaque),
        ],
        _ => [],
    };

    private static string[] Stages(StageShape shape) =>
    [
        Fixed("Stages", shape.Stages),
        Fixed("IsNewtonian", shape.IsNewtonian),
        Size("Variables", shape.Variables),
        Size("FirstPart", shape.FirstPart),
        List("Families", shape.Families),
    ];

    private static string Fixed(string name, bool value) => $"public static bool {name} => {Literals.Of(value)};";

    private static string Fixed(string name, int value) => $"public static int {name} => {Literals.Of(value)};";

    private static string Size(string name, int value) => $"public int {name} => {Literals.Of(value)};";

    private static string List(string name, int[] values) =>
        $"public global::System.ReadOnlySpan<int> {name} => [{string.Join(", ", values.Select(value => Literals.Of(value)))}];";
}
