namespace HJ.SourceGen.Kernels;

/// <summary>The members of the runtime's ILanes, and memory access.</summary>
internal enum Code { Constant, Load, Store, Add, Sub, Mul, Div, Neg, Fma, Fms, Fnma, Sqrt, InverseSqrt, Less, Equal, Choose, SinCos, CosOf, Apply, ApplyInPlace, Call }

/// <summary>One operation on lanes. <see cref="Code.CosOf"/> is the second result of its operand.</summary>
internal sealed class Instruction(Code code, params Instruction[] operands)
{
    public Code Code { get; set; } = code;

    public Instruction[] Operands { get; set; } = operands;

    public double Value { get; init; }

    /// <summary>Where it loads or stores.</summary>
    public Slot Slot { get; init; }

    public string? Function { get; init; }

    /// <summary>Whether it is as cheap to repeat as to keep.</summary>
    public bool IsLeaf => Code is Code.Constant or Code.Load;

    /// <summary>Everything that the roots need, each after its operands and as late as can be.</summary>
    public static List<Instruction> InOrder(IEnumerable<Instruction> roots)
    {
        var order = new List<Instruction>();
        var seen = new HashSet<Instruction>();
        var stack = new Stack<(Instruction Instruction, int Next)>();
        foreach (Instruction root in roots.Where(seen.Add))
        {
            for (stack.Push((root, 0)); stack.Count > 0;)
            {
                (Instruction top, int next) = stack.Pop();
                if (next == top.Operands.Length)
                {
                    order.Add(top);
                    continue;
                }

                stack.Push((top, next + 1));
                if (seen.Add(top.Operands[next]))
                {
                    stack.Push((top.Operands[next], 0));
                }
            }
        }

        return order;
    }
}
