using HJ.SourceGen.Kernels;
using HJ.SourceGen.Model;

namespace HJ.SourceGen.Emit;

/// <summary>Writes a kernel as a struct that only its own file can see.</summary>
internal static class KernelEmitter
{
    private const string Signature = "<T, L>(ref T f, ref T k, ref T a, ref T b) where T : unmanaged where L : struct, ILanes<T>";
    private const string Arguments = "<T, L>(ref f, ref k, ref a, ref b);";

    // A call costs a small routine as much as its arithmetic.
    private const int LongestInlined = 230;

    public static void Write(CodeWriter code, SystemModel model, Kernel kernel, List<CompiledRoutine> routines) => code.Block("namespace HJ.Generated", () =>
    {
        code.Lines(["using global::HJ.CompilerServices;", "using global::System.Runtime.CompilerServices;", "using U = global::System.Runtime.CompilerServices.Unsafe;", ""]);
        if (model.Body!.Accessors.Count > 0)
        {
            code.Block("file static class Accessors", () => code.Lines(model.Body.Accessors));
            code.Line();
        }

        code.Block("file struct Kernel : IKernel", () =>
        {
            code.Block("public static readonly Engine Engine = Engine.Create<Kernel>(new()", () =>
                code.Lines(Description(model, kernel).Select(entry => $"{entry.Key} = {Value(entry.Value)},")), "});");
            code.Line();
            code.Lines(kernel.Facts.Select(fact =>
                $"public static {fact.Value switch { bool => "bool", int => "int", _ => "global::System.ReadOnlySpan<int>" }} {fact.Key} => {Value(fact.Value)};"));
            code.Line();
            code.Line("[MethodImpl(MethodImplOptions.AggressiveInlining | MethodImplOptions.AggressiveOptimization)]");
            code.Block("public static void Run" + Signature.Replace("(", "(Routine routine, "), () => code.Block("switch (routine)", () => code.Lines(routines.Select(Case))));
            routines.ForEach(routine => WriteRoutine(code, routine));
        });
    });

    private static IEnumerable<KeyValuePair<string, object>> Description(SystemModel model, Kernel kernel)
    {
        var entries = new SortedDictionary<string, object>(kernel.Description, StringComparer.Ordinal)
        {
            ["Name"] = model.Shape.Name,
            ["Coordinates"] = string.Join("\n", model.Body!.Coordinates),
            ["Parameters"] = string.Join("\n", model.Body.Parameters.Select(parameter => parameter.Name)),
            ["Kind"] = model.Settings.Kind,
            ["Sign"] = model.Settings.Sign,
            ["Copies"] = model.Settings.Copies,
            ["Scheme"] = model.Settings.Scheme,
            ["IsLagrangian"] = model.Settings.Purpose == Purpose.Lagrangian,
        };
        return model.Settings.Group is { } group ? entries.Append(new("Group", group)) : entries;
    }

    private static string Value(object value) => value switch
    {
        bool flag => flag ? "true" : "false",
        int number => Literals.Of(number),
        string text => Literals.Of(text),
        int[] numbers => $"[{string.Join(", ", numbers.Select(number => Literals.Of(number)))}]",
        _ => $"global::HJ.{(value is ChartKind ? "Chart" : value.GetType().Name)}.{value}",
    };

    private static string Name(Routine routine) => routine.Name + (routine.Number == 0 ? "" : Literals.Of(routine.Number));

    private static string Case(CompiledRoutine compiled) =>
        $"case Routine.{compiled.Routine.Name}{(compiled.Routine.Number == 0 ? "" : " + " + Literals.Of(compiled.Routine.Number))}: {Name(compiled.Routine)}{Arguments} break;";

    private static void WriteRoutine(CodeWriter code, CompiledRoutine compiled)
    {
        void Method(string name, bool isInlined, IEnumerable<string> statements)
        {
            code.Line();
            code.Line($"[MethodImpl(MethodImplOptions.{(isInlined ? "AggressiveInlining" : "NoInlining")} | MethodImplOptions.AggressiveOptimization)]");
            code.Block($"private static void {name}{Signature}", () => code.Lines(statements));
        }

        (string name, List<List<Instruction>> chunks) = (Name(compiled.Routine), compiled.Chunks);
        if (chunks.Count == 1)
        {
            Method(name, compiled.Routine.From != Algebra.Rate.PerCall && Chunking.WeightOf(chunks[0]) <= LongestInlined, Statements(chunks[0]));
            return;
        }

        string[] parts = [.. chunks.Select((_, i) => $"{name}_{Literals.Of(i)}")];
        Method(name, isInlined: false, parts.Select(part => part + Arguments));
        for (int i = 0; i < chunks.Count; i++)
        {
            Method(parts[i], isInlined: false, Statements(chunks[i]));
        }
    }

    /// <summary>A load or constant that is used once is written at its use: the compiler's time goes by statements and locals.</summary>
    private static IEnumerable<string> Statements(List<Instruction> chunk)
    {
        ILookup<Instruction, Instruction> uses = chunk.SelectMany(instruction => instruction.Operands).ToLookup(operand => operand);
        var texts = new Dictionary<Instruction, string>();
        foreach (Instruction instruction in chunk)
        {
            string name = "v" + Literals.Of(texts.Count), operands = string.Join(", ", instruction.Operands.Select(operand => texts[operand]));
            string Memory() => $"U.Add<T>(ref {"fkab"[(int)instruction.Slot.Port]}, {Literals.Of(instruction.Slot.Index)})";
            string text = instruction.Code switch
            {
                Code.Store => $"{Memory()} = {operands};",
                Code.Load => Memory(),
                Code.Constant => $"L.Constant({Literals.Of(instruction.Value)})",
                Code.SinCos => $"L.SinCos({operands}, out T {name}c)",
                Code.CosOf => operands + "c",
                Code.Apply => $"L.Apply(Elementary.{instruction.Function}, {operands})",
                _ => $"L.{instruction.Code}({operands})",
            };
            bool isInPlace = instruction.Code == Code.CosOf || (instruction.IsLeaf && uses[instruction].Count() == 1);
            texts[instruction] = isInPlace ? text : name;
            if (!isInPlace)
            {
                yield return instruction.Code == Code.Store ? text : $"T {name} = {text};";
            }
        }
    }
}
