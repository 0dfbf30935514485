using HJ.SourceGen.Emit.Loops;
using HJ.SourceGen.Kernels;

namespace HJ.SourceGen.Emit;

/// <summary>Writes the kernels of a class, each as a struct that implements the interface of its contract.</summary>
internal sealed class KernelEmitter(CodeWriter code)
{
    private readonly LoopRoutineEmitter loops = new();

    public static string Header(string modifiers, string name, IEnumerable<Port> ports, string lead = "") =>
        $"{modifiers} void {name}<T, L>({lead}{string.Join(", ", ports.Select(port => "ref T " + Key.NameOf(port)))}) {Marks.Lanes}";

    public static string Call(string name, IEnumerable<Port> ports) =>
        $"{name}<T, L>({string.Join(", ", ports.Select(port => "ref " + Key.NameOf(port)))});";

    public void Write(LinkedKernel linked)
    {
        (Basis basis, Contract contract, _) = linked.Kernel;
        bool hasLayout = basis.Ports is not null;
        string[] routines = [.. linked.Routines.GroupBy(each => each.Routine.Name).SelectMany(series => Series(linked, [.. series]))];
        code.Line("// T is a number, a vector of members or of stages, or a dual number; L is its arithmetic.");
        code.Lines([.. Key.Of(basis.Frame), Marks.GeneratedCode]);
        code.Block($"file readonly struct {contract.Name}Kernel{(hasLayout ? "(Layout layout)" : "")} : I{contract.Name}Kernel", () =>
        {
            if (hasLayout)
            {
                code.Line("private readonly Layout layout = layout;");
            }

            code.Lines(ContractEmitter.Members(linked));
            code.Line(hasLayout ? $"public int FrameSize {{ get; }} = {loops.FrameSize(linked)};"
                : ContractEmitter.Size("FrameSize", linked.FrameSize));
            code.Lines(routines);
        });
    }

    /// <summary>One routine, or a numbered series with the method that chooses among them.</summary>
    private IEnumerable<string> Series(LinkedKernel kernel, LinkedRoutine[] series)
    {
        Routine first = series[0].Routine;
        if (first.Number is null)
        {
            return Method(kernel, series[0], "public", first.Name);
        }

        string Number(LinkedRoutine each) => Literals.Of(each.Routine.Number!.Value);

        IEnumerable<string> cases = series.Select(each => $"case {Number(each)}: {Call(first.Name + Number(each), first.Ports)} break;");
        return
        [
            "",
            $"// Chooses among the routines {first.Name}0, {first.Name}1, … below.",
            Marks.Inlined,
            Header("public", first.Name, first.Ports, "int part, "),
            .. CodeWriter.Braced(["switch (part)", .. CodeWriter.Braced(cases)]),
            .. series.SelectMany(each => Method(kernel, each, each is LoopRoutine ? "private" : "private static", first.Name + Number(each))),
        ];
    }

    /// <summary>A routine, under a comment with what it computes and the key to its ports.</summary>
    private IEnumerable<string> Method(LinkedKernel kernel, LinkedRoutine linked, string modifiers, string name) =>
    [
        "",
        "// " + linked.Routine.Summary,
        .. Key.Of(linked.Routine.Inputs.Concat(linked.Routine.Outputs)),
        .. linked is LoopRoutine looped ? loops.Write(kernel, looped, modifiers, name)
            : RoutineEmitter.Write(kernel.Kernel.Basis, (StraightRoutine)linked, modifiers, name),
    ];
}
