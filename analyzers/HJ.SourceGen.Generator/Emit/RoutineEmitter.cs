using HJ.SourceGen.Algebra;
using HJ.SourceGen.Kernels;

namespace HJ.SourceGen.Emit;

/// <summary>Writes straight-line code.</summary>
internal static class RoutineEmitter
{
    // A call costs a small routine as much as its arithmetic.
    private const int LongestInlined = 230;
    private const int LongestFormula = 60;

    /// <summary>A routine as one method, or as one that calls its parts.</summary>
    public static IEnumerable<string> Write(Basis basis, StraightRoutine linked, string modifiers, string name)
    {
        (Routine routine, List<List<Instruction>> chunks, _) = linked;
        Func<Slot, string> noteOn = Notes(basis, linked);
        IEnumerable<string> Method(string mark, string itsModifiers, string itsName, IEnumerable<string> body) =>
            [mark, KernelEmitter.Header(itsModifiers, itsName, routine.Ports), .. CodeWriter.Braced(body)];

        if (chunks.Count <= 1)
        {
            List<Instruction> only = chunks.FirstOrDefault() ?? [];
            bool isInlined = only.Count == 0 || (routine.From != Rate.PerCall && Chunking.WeightOf(only) <= LongestInlined);
            return Method(isInlined ? Marks.Inlined : Marks.Called, modifiers, name, Statements(only, noteOn));
        }

        string[] parts = [.. chunks.Select((_, i) => $"{name}_{Literals.Of(i)}")];
        return
        [
            "// It is cut into parts that the JIT will optimise. Values cross between them at the end of the frame.",
            .. Method(Marks.Called, modifiers, name, parts.Select(part => KernelEmitter.Call(part, routine.Ports))),
            .. chunks.SelectMany((chunk, i) => Method(Marks.Called, "private static", parts[i], Statements(chunk, noteOn)).Prepend("")),
        ];
    }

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

    /// <summary>The formula of each value that a routine keeps for others, where it is short.</summary>
    private static Func<Slot, string> Notes(Basis basis, StraightRoutine compiled)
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
