using HJ.SourceGen.Algebra;
using HJ.SourceGen.Kernels;

namespace HJ.SourceGen.Emit;

/// <summary>Writes the routines of a kernel as methods, each under a comment with what it computes and the key to its ports.</summary>
internal sealed class RoutineEmitter(CodeWriter code, Basis basis)
{
    // A call costs a small routine as much as its arithmetic.
    private const int LongestInlined = 230;
    private const int LongestFormula = 60;

    /// <summary>Writes one routine, or a numbered series with the method that chooses among them.</summary>
    public void Write(CompiledRoutine[] series)
    {
        Routine first = series[0].Routine;
        if (first.Number is null)
        {
            Write(series[0], "public", first.Name);
            return;
        }

        code.Lines(Chooser(first.Name, [.. first.Ports], series.Select(each => each.Routine.Number!.Value)));
        foreach (CompiledRoutine each in series)
        {
            Write(each, "private static", first.Name + Literals.Of(each.Routine.Number!.Value));
        }
    }

    /// <summary>The method that chooses among the routines of a name, which end in their numbers.</summary>
    public static IEnumerable<string> Chooser(string name, Port[] ports, IEnumerable<int> numbers) =>
    [
        "", $"// Chooses among the routines {name}0, {name}1, … below.", Marks.Inlined, Header("public", name, ports, "int part, "),
        .. CodeWriter.Braced(["switch (part)", .. CodeWriter.Braced(numbers.Select(number => $"case {Literals.Of(number)}: {Call(name + Literals.Of(number), ports)} break;"))]),
    ];

    public static string Header(string modifiers, string name, IEnumerable<Port> ports, string lead = "") =>
        $"{modifiers} void {name}<T, L>({lead}{string.Join(", ", ports.Select(port => "ref T " + Key.NameOf(port)))}) {Marks.Lanes}";

    /// <summary>A load or constant that is used once is written at its use: the compiler's time goes by statements and locals.</summary>
    public static IEnumerable<string> Statements(List<Instruction> chunk, Func<Slot, string> load, Func<Slot, string, string> store)
    {
        ILookup<Instruction, Instruction> uses = chunk.SelectMany(instruction => instruction.Operands).ToLookup(operand => operand);
        var texts = new Dictionary<Instruction, string>();
        int locals = 0;
        foreach (Instruction instruction in chunk)
        {
            string name = "v" + Literals.Of(locals), text = Text(instruction, load, name, string.Join(", ", instruction.Operands.Select(operand => texts[operand])));
            if (instruction.Code == Code.Store)
            {
                yield return store(instruction.Slot, text);
            }
            else if (instruction.Code == Code.CosOf || (instruction.IsLeaf && uses[instruction].Count() == 1))
            {
                texts[instruction] = text;
            }
            else
            {
                (texts[instruction], locals) = (name, locals + 1);
                yield return $"T {name} = {text};";
            }
        }
    }

    private static string Call(string name, IEnumerable<Port> ports) => $"{name}<T, L>({string.Join(", ", ports.Select(port => "ref " + Key.NameOf(port)))});";

    private static string Memory(Slot slot) => $"U.Add<T>(ref {Key.NameOf(slot.Port)}, {Literals.Of(slot.Index)})";

    private static IEnumerable<string> Statements(List<Instruction> chunk, Func<Slot, string> noteOn) =>
        Statements(chunk, Memory, (slot, value) => $"{Memory(slot)} = {value};{noteOn(slot)}");

    private static string Text(Instruction instruction, Func<Slot, string> load, string name, string operands) => instruction.Code switch
    {
        Code.Store => operands,
        Code.Load => load(instruction.Slot),
        Code.Constant => $"L.Constant({Literals.Of(instruction.Value)})",
        Code.SinCos => $"L.SinCos({operands}, out T {name}c)",
        Code.CosOf => operands + "c",
        Code.Apply or Code.ApplyInPlace => $"L.{instruction.Code}(Elementary.{instruction.Function}, {operands})",
        Code.Call => $"OutsideCalls.Call<T, L>({instruction.Function}, [{operands}])",
        _ => $"L.{instruction.Code}({operands})",
    };

    private void Write(CompiledRoutine compiled, string modifiers, string name)
    {
        (Routine routine, List<List<Instruction>> chunks, _) = compiled;
        Func<Slot, string> noteOn = Notes(compiled);
        code.Lines(["", "// " + routine.Summary, .. Key.Of(routine.Inputs.Concat(routine.Outputs))]);
        if (chunks.Count <= 1)
        {
            List<Instruction> only = chunks.FirstOrDefault() ?? [];
            bool isInlined = only.Count == 0 || (routine.From != Rate.PerCall && Chunking.WeightOf(only) <= LongestInlined);
            code.Line(isInlined ? Marks.Inlined : Marks.Called);
            code.Block(Header(modifiers, name, routine.Ports), () => code.Lines(Statements(only, noteOn)));
            return;
        }

        string[] parts = [.. chunks.Select((_, i) => $"{name}_{Literals.Of(i)}")];
        code.Lines(["// It is cut into parts that the JIT will optimise. Values cross between them at the end of the frame.", Marks.Called]);
        code.Block(Header(modifiers, name, routine.Ports), () => code.Lines(parts.Select(part => Call(part, routine.Ports))));
        for (int i = 0; i < chunks.Count; i++)
        {
            code.Lines(["", Marks.Called]);
            code.Block(Header("private static", parts[i], routine.Ports), () => code.Lines(Statements(chunks[i], noteOn)));
        }
    }

    /// <summary>The formula of each value that a routine keeps for others, where it is short.</summary>
    private Func<Slot, string> Notes(CompiledRoutine compiled)
    {
        Printer? printer = null;
        return slot =>
        {
            if (!compiled.Hosted.TryGetValue(slot, out Node? value))
            {
                return "";
            }

            printer ??= SymbolNames.PrinterFor(basis.Frame.Concat(compiled.Routine.Inputs).Select(placed => placed.Section));
            string formula = printer.Show(value);
            return formula.Length <= LongestFormula && !formula.Contains(Printer.Omitted) ? " // " + formula : "";
        };
    }
}
