namespace HJ.SourceGen.Kernels;

/// <summary>Cuts a routine into methods that the JIT will still optimise. Values cross between them in the frame.</summary>
internal static class Chunking
{
    // The JIT stops inlining, and later optimising, as a method's locals mount up.
    public const int Weight = 320;
    private const int Patience = 24;
    private const int MostInlinedFunctions = 6;

    private static readonly string?[] LongFunctions = ["Log", "Pow", "Sinh", "Cosh", "Tanh", "Atan"];

    /// <summary>The chunks, each with all its operands, and the length of frame that they need.</summary>
    public static (List<List<Instruction>> Chunks, int FrameSize) Split(List<Instruction> order, int frameSize)
    {
        List<List<Instruction>> parts = Cut(StoreAfterLoads(order));
        var lastPart = new Dictionary<Instruction, int>();
        for (int part = 0; part < parts.Count; part++)
        {
            parts[part].ForEach(instruction => Array.ForEach(instruction.Operands, operand => lastPart[operand] = part));
        }

        var spills = new Dictionary<Instruction, Slot>();
        var free = new Stack<Slot>();
        var chunks = new List<List<Instruction>>();
        foreach (List<Instruction> part in parts)
        {
            var chunk = new List<Instruction>();
            var local = new Dictionary<Instruction, Instruction>();
            var fetched = new Dictionary<Instruction, int>();
            Instruction Fetch(Instruction operand)
            {
                // What is in memory and has not been used for a while is loaded again, or the JIT would keep a second copy on the stack.
                if (!local.TryGetValue(operand, out Instruction? here) || (fetched.TryGetValue(operand, out int last) && chunk.Count - last > Patience))
                {
                    chunk.Add(here = local[operand] =
                        new(operand.IsLeaf ? operand.Code : Code.Load) { Slot = operand.IsLeaf ? operand.Slot : spills[operand], Value = operand.Value });
                }

                if (here.IsLeaf)
                {
                    fetched[operand] = chunk.Count;
                }

                return here;
            }

            foreach (Instruction instruction in part)
            {
                Instruction copy = local[instruction] = new(instruction.Code, [.. instruction.Operands.Select(Fetch)]) { Slot = instruction.Slot, Function = instruction.Function };
                chunk.Add(copy);
                if (lastPart.TryGetValue(instruction, out int last) && last > chunks.Count)
                {
                    chunk.Add(new(Code.Store, copy) { Slot = spills[instruction] = free.Count > 0 ? free.Pop() : new(Port.Frame, frameSize++) });
                }
            }

            fetched.Keys.Where(operand => !operand.IsLeaf && lastPart[operand] == chunks.Count).ToList().ForEach(operand => free.Push(spills[operand]));
            chunks.Add(chunk);
        }

        return (chunks, frameSize);
    }

    /// <summary>Inlines the long functions of a routine that has only a few. They then overlap in the pipeline, and spill nothing.</summary>
    public static void InlineFunctions(List<Instruction> order)
    {
        List<Instruction> calls = order.FindAll(instruction => instruction.Code == Code.Apply && LongFunctions.Contains(instruction.Function));
        if (calls.Count <= MostInlinedFunctions)
        {
            calls.ForEach(call => call.Code = Code.ApplyInPlace);
        }
    }

    public static int WeightOf(List<Instruction> chunk) => chunk.Sum(WeightOf);

    private static int WeightOf(Instruction instruction) => instruction.Code switch
    {
        Code.SinCos => 70,
        Code.Apply when instruction.Function == nameof(Algebra.Op.Exp) => 45,
        Code.ApplyInPlace => instruction.Function == nameof(Algebra.Op.Pow) ? 160 : 115,
        Code.InverseSqrt or Code.Call => 10,
        Code.Less or Code.Equal or Code.Choose or Code.Apply => 3,
        Code.Store => 0,
        _ => 1,
    };

    /// <summary>Drops the leaves, puts each cosine by its sine, and delays a store until nothing more loads its slot.</summary>
    private static List<Instruction> StoreAfterLoads(List<Instruction> order)
    {
        var lastLoad = new Dictionary<Slot, int>();
        var positions = new Dictionary<Instruction, int>();
        foreach (Instruction instruction in order)
        {
            positions[instruction] = positions.Count;
            foreach (Instruction load in instruction.Operands.Where(operand => operand.Code == Code.Load))
            {
                lastLoad[load.Slot] = positions[instruction];
            }
        }

        double Position(Instruction instruction) => instruction.Code switch
        {
            Code.CosOf => positions[instruction.Operands[0]] + 0.25,
            Code.Store when lastLoad.TryGetValue(instruction.Slot, out int last) && last > positions[instruction] => last + 0.5,
            _ => positions[instruction],
        };

        return [.. order.Where(instruction => !instruction.IsLeaf).OrderBy(Position)];
    }

    private static List<List<Instruction>> Cut(List<Instruction> order)
    {
        var parts = new List<List<Instruction>>();
        var inPart = new HashSet<Instruction>();
        int weight = Weight;
        foreach (Instruction instruction in order)
        {
            if (weight >= Weight && instruction.Code != Code.CosOf)
            {
                parts.Add([]);
                inPart.Clear();
                weight = 0;
            }

            parts.Last().Add(instruction);
            inPart.Add(instruction);
            weight += instruction.Operands.Count(inPart.Add) + WeightOf(instruction);
        }

        return parts;
    }
}
