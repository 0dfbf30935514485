using HJ.SourceGen.Algebra;
using HJ.SourceGen.Kernels;
using HJ.SourceGen.Kernels.Loops;
using HJ.SourceGen.Model;

namespace HJ.SourceGen.Emit.Loops;

/// <summary>Writes the routines of a class whose loops are kept. Each outermost loop is a pass of its own.</summary>
internal sealed class LoopRoutineEmitter
{
    private readonly List<(LinkedKernel Kernel, Scratch Scratch)> scratches = [];

    // The layout has a plan for each pass, by a number that runs through all the kernels.
    private int passes;

    /// <summary>The length of a kernel's frame, once all its routines have been written.</summary>
    public string FrameSize(LinkedKernel kernel) => scratches.Where(each => ReferenceEquals(each.Kernel, kernel))
        .Select(each => $"LoopMath.Total({string.Join(", ", each.Scratch.Parts.Select(WholeCode.Of))})")
        .Distinct().Aggregate((longest, next) => $"int.Max({longest}, {next})");

    public IEnumerable<string> Write(LinkedKernel kernel, LoopRoutine linked, string modifiers, string name)
    {
        (Basis basis, Port[] ports) = (kernel.Kernel.Basis, [.. linked.Routine.Ports]);
        var schedule = new Schedule(null, [.. linked.Results.SelectMany(result => Schedule.SinksOf(result.Array, basis[result.Port].Node!))]);
        var scratch = new Scratch(kernel.FrameSize, schedule.Stored);
        var variables = new Variables(basis, scratch, isPass: false);
        scratches.Add((kernel, scratch));

        List<string> further = [];
        IEnumerable<string> Run(LoopRun pass)
        {
            string number = Literals.Of(passes++);
            (PassEmitter emitter, string type) = (new(basis, scratch, pass), $"{name}Pass{number}");
            further.AddRange(pass.Direction == 0 ? emitter.Write(type) : emitter.WriteInOrder(type));
            IEnumerable<Port> given =
                new[] { Port.Frame, Port.Kept, Port.Input, Port.Output }.Select(port => ports.Contains(port) ? port : Port.Frame);
            string arguments = string.Join(", ", given.Select(port => "ref " + Key.NameOf(port)));
            return [pass.Direction == 0 ? $"layout.Run<{type}, T, L>({number}, {arguments});" : $"{type}.Run<T, L>(ref words, {arguments});"];
        }

        string Clear(Node array, Expr start, Expr length) =>
            $"LoopMath.Clear(ref {variables.Array(array)}, {variables.Whole(start)}, {variables.Whole(length)});";

        List<string> body = variables.InScope(null, () =>
        [
            .. linked.Cleared.Select(part => Clear(basis[Port.Output].Node!, part.Start, part.Length)),
            .. schedule.Stored.Where(array => !Schedule.Replaces(array)).Select(array => Clear(array, 0, Scratch.LengthOf(array))),
            .. new LoopWriter(variables, further).Write(schedule, Run),
        ]);
        return
        [
            body.Count == 0 ? Marks.Inlined : Marks.Called,
            KernelEmitter.Header(modifiers, name, ports),
            .. CodeWriter.Braced(body.Count == 0 ? [] : ["ref int words = ref layout.Words;", .. body]),
            .. further,
        ];
    }
}
