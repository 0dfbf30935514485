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

        string NameOf(Routine routine) => routine.Name + Literals.Of(routine.Number!.Value);
        IEnumerable<string> cases = series.Select(each => $"case {Literals.Of(each.Routine.Number!.Value)}: {Call(NameOf(each.Routine), first)} break;");
        code.Lines(["", $"// Chooses among the routines {first.Name}0, {first.Name}1, … below.", Marks.Inlined]);
        code.Block(Header("public", first.Name, first, "int part, "), () => code.Block("switch (part)", () => code.Lines(cases)));
        foreach (CompiledRoutine each in series)
        {
            Write(each, "private static", NameOf(each.Routine));
        }
    }

    private static string Header(string modifiers, string name, Routine routine, string lead = "") =>
        $"{modifiers} void {name}<T, L>({lead}{string.Join(", ", routine.Ports.Select(port => "ref T " + Key.NameOf(port)))})"
        + " where T : unmanaged where L : struct, ILanes<T>";

    private static string Call(string name, Routine routine) =>
        $"{name}<T, L>({string.Join(", ", routine.Ports.Select(port => "ref " + Key.NameOf(port)))});";

    /// <summary>A load or constant that is used once is written at its use: the compiler's time goes by statements and locals.</summary>
    private static IEnumerable<string> Statements(List<Instruction> chunk, Func<Slot, string> noteOn)
    {
        ILookup<Instruction, Instruction> uses = chunk.SelectMany(instruction => instruction.Operands).ToLookup(operand => operand);
        var texts = new Dictionary<Instruction, string>();
        int locals = 0;
        foreach (Instruction instruction in chunk)
        {
            string name = "v" + Literals.Of(locals), text = Text(instruction, name, string.Join(", ", instruction.Operands.Select(operand => texts[operand])));
            if (instruction.Code == Code.Store)
            {
                yield return text + ";" + noteOn(instruction.Slot);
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

    private static string Text(Instruction instruction, string name, string operands)
    {
        string Memory() => $"U.Add<T>(ref {Key.NameOf(instruction.Slot.Port)}, {Literals.Of(instruction.Slot.Index)})";
        return instruction.Code switch
        {
            Code.Store => $"{Memory()} = {operands}",
            Code.Load => Memory(),
            Code.Constant => $"L.Constant({Literals.Of(instruction.Value)})",
            Code.SinCos => $"L.SinCos({operands}, out T {name}c)",
            Code.CosOf => operands + "c",
            Code.Apply => $"L.Apply(Elementary.{instruction.Function}, {operands})",
            Code.Call => $"OutsideCalls.Call<T, L>({instruction.Function}, [{operands}])",
            _ => $"L.{instruction.Code}({operands})",
        };
    }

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
            code.Block(Header(modifiers, name, routine), () => code.Lines(Statements(only, noteOn)));
            return;
        }

        string[] parts = [.. chunks.Select((_, i) => $"{name}_{Literals.Of(i)}")];
        code.Lines(["// It is cut into parts that the JIT will optimise. Values cross between them at the end of the frame.", Marks.Called]);
        code.Block(Header(modifiers, name, routine), () => code.Lines(parts.Select(part => Call(part, routine))));
        for (int i = 0; i < chunks.Count; i++)
        {
            code.Lines(["", Marks.Called]);
            code.Block(Header("private static", parts[i], routine), () => code.Lines(Statements(chunks[i], noteOn)));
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
