using HJ.SourceGen.Algebra;
using HJ.SourceGen.Kernels;
using HJ.SourceGen.Kernels.Looped;

namespace HJ.SourceGen.Emit.Looped;

/// <summary>Writes the kernels of a class whose loops are kept. Each is a struct that has the layout, and its sizes from that.</summary>
internal sealed class LoopKernelEmitter(CodeWriter code)
{
    // The layout has a plan for each pass, by a number that runs through all the kernels.
    private int passes;

    public void Write(LoopKernel kernel)
    {
        (LoopBasis basis, Contract contract, _, _) = kernel;
        List<Scratch> scratches = [];
        string[] routines = [.. kernel.Routines.GroupBy(routine => routine.Name).SelectMany(series => Series(basis, [.. series], scratches))];
        string frameSize = scratches.Select(scratch => $"LoopMath.Total({string.Join(", ", scratch.Parts.Select(WholeCode.Of))})").Distinct()
            .Aggregate((longest, next) => $"int.Max({longest}, {next})");

        code.Line("// T is a number, a vector of members or of stages, or a dual number; L is its arithmetic.");
        code.Lines([.. Key.Of(PlacedSection.InRow([basis.Parameters], Port.Frame)), "//   then the tables, h, t, and what a routine stores between its passes.", Marks.GeneratedCode]);
        code.Block($"file readonly struct {contract.Name}Kernel(Layout layout) : I{contract.Name}Kernel", () =>
        {
            code.Line("private readonly Layout layout = layout;");
            code.Lines(ContractEmitter.Members(contract, new(basis.HasTime, basis.HasDomain, basis.Dimension, basis.ParameterCount, kernel.OwnSize)));
            code.Lines([$"public int FrameSize {{ get; }} = {frameSize};", .. routines]);
        });
    }

    /// <summary>The numbers, h and t as elements of the frame, and the products in their best order.</summary>
    private static Expr Prepared(LoopBasis basis, Expr result)
    {
        Expr[] numbers = basis.Parameters.Values, places = [.. numbers.Select((_, i) => (Expr)i), basis.ParameterCount, Wholes.Add(basis.ParameterCount, 1)];
        return Hoisting.Apply(Outside.WithoutSlopes([result])[0].Substitute(
            [.. numbers, basis.StepSize, basis.Time], [.. places.Select(place => Arrays.Get(basis[Port.Frame], basis.Slot(place)))]));
    }

    private List<string> Series(LoopBasis basis, LoopRoutine[] series, List<Scratch> scratches)
    {
        LoopRoutine first = series[0];
        if (first.Number is null)
        {
            return Routine(basis, first, "public", first.Name, scratches);
        }

        string NameOf(LoopRoutine routine) => routine.Name + Literals.Of(routine.Number!.Value);
        return
        [
            .. RoutineEmitter.Chooser(first.Name, first.Ports, series.Select(routine => routine.Number!.Value)),
            .. series.SelectMany(routine => Routine(basis, routine, "private", NameOf(routine), scratches)),
        ];
    }

    private List<string> Routine(LoopBasis basis, LoopRoutine routine, string modifiers, string name, List<Scratch> scratches)
    {
        (Expr result, Node target) = (Prepared(basis, routine.Result), basis[routine.Target ?? routine.Ports.Last()].Node!);
        var schedule = new Schedule(null, [.. Schedule.SinksOf(result, target)]);
        var scratch = new Scratch(basis, schedule.Stored);
        var variables = new Variables(basis, scratch, isPass: false);
        scratches.Add(scratch);

        List<string> further = [];
        IEnumerable<string> Run(LoopRun pass)
        {
            string number = Literals.Of(passes++);
            further.AddRange(new PassEmitter(basis, scratch, pass).Write($"{name}Pass{number}"));
            IEnumerable<string> ports = new[] { Port.Frame, Port.Kept, Port.Input, Port.Output }.Select(port => "ref " + Key.NameOf(routine.Ports.Contains(port) ? port : Port.Frame));
            return [$"layout.Run<{name}Pass{number}, T, L>({number}, {string.Join(", ", ports)});"];
        }

        string Clear(Node array, Expr start, Expr length) => $"LoopMath.Clear(ref {variables.Array(array)}, {variables.Whole(start)}, {variables.Whole(length)});";
        List<string> body = variables.InScope(null, () =>
        [
            .. routine.Length.IsZero || Schedule.Replaces(result) ? [] : new[] { Clear(target, routine.Start, routine.Length) },
            .. schedule.Stored.Where(array => !Schedule.Replaces(array)).Select(array => Clear(array, 0, Scratch.LengthOf(array))),
            .. new LoopWriter(variables, further).Write(schedule, Run),
        ]);
        return
        [
            "", "// " + routine.Summary, body.Count == 0 ? Marks.Inlined : Marks.Called, RoutineEmitter.Header(modifiers, name, routine.Ports),
            .. CodeWriter.Braced(body.Count == 0 ? [] : ["ref int words = ref layout.Words;", .. body]),
            .. further,
        ];
    }
}
