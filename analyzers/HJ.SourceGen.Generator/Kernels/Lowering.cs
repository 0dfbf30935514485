using HJ.SourceGen.Algebra;

namespace HJ.SourceGen.Kernels;

/// <summary>Turns nodes into instructions, and fuses each product with the sum that alone uses it.</summary>
/// <param name="slotOf">Where a node can be loaded from, or null if it is to be computed.</param>
internal sealed class Lowering(Func<Node, Slot?> slotOf)
{
    private readonly Dictionary<Node, Instruction> lowered = [];
    private readonly Dictionary<double, Instruction> constants = [];
    private readonly Dictionary<(Code, Instruction), Instruction> shared = [];
    private readonly HashSet<Node> inverted = [];

    /// <summary>The instructions that compute and store these values, in order.</summary>
    public List<Instruction> Lower(IReadOnlyList<(Expr Value, Slot Slot)> stores)
    {
        List<Node> nodes = Node.Reachable(stores.Select(store => store.Value), node => slotOf(node) is null);
        inverted.UnionWith(nodes.Where(node => node is { Op: Op.Power, K: -1 }).Select(node => node.A!));
        nodes.ForEach(node => lowered[node] = Lower(node));
        Instruction[] roots = [.. stores.Select(store => new Instruction(Code.Store, store.Value.Node is { } node ? Scaled(store.Value.Factor, Of(node)) : Constant(store.Value.Factor)) { Slot = store.Slot })];
        Fuse(Instruction.InOrder(roots));
        return Instruction.InOrder(roots);
    }

    private static void Fuse(List<Instruction> order)
    {
        Dictionary<Instruction, int> uses = order.ToDictionary(instruction => instruction, _ => 0);
        order.ForEach(instruction => Array.ForEach(instruction.Operands, operand => uses[operand]++));
        bool IsSole(Instruction operand, Code code) => operand.Code == code && uses[operand] == 1;
        bool IsReciprocal(Instruction operand) => IsSole(operand, Code.Div) && operand.Operands[0] is { Code: Code.Constant, Value: 1 };

        foreach (Instruction instruction in order)
        {
            Instruction[] o = instruction.Operands;
            (instruction.Code, instruction.Operands) = instruction.Code switch
            {
                Code.Add when IsSole(o[1], Code.Mul) => (Code.Fma, [.. o[1].Operands, o[0]]),
                Code.Add when IsSole(o[0], Code.Mul) => (Code.Fma, [.. o[0].Operands, o[1]]),
                Code.Sub when IsSole(o[1], Code.Mul) => (Code.Fnma, [.. o[1].Operands, o[0]]),
                Code.Sub when IsSole(o[0], Code.Mul) => (Code.Fms, [.. o[0].Operands, o[1]]),
                Code.Mul when IsReciprocal(o[1]) => (Code.Div, [o[0], o[1].Operands[1]]),
                Code.Mul when IsReciprocal(o[0]) => (Code.Div, [o[1], o[0].Operands[1]]),
                Code.Neg when IsSole(o[0], Code.Sub) => (Code.Sub, [o[0].Operands[1], o[0].Operands[0]]),
                Code.Neg when IsSole(o[0], Code.Fms) => (Code.Fnma, o[0].Operands),
                Code.Neg when IsSole(o[0], Code.Fnma) => (Code.Fms, o[0].Operands),
                _ => (instruction.Code, o),
            };
        }
    }

    private Instruction Of(Node? node) => lowered.TryGetValue(node!, out Instruction? known) ? known : lowered[node!] = new(Code.Load) { Slot = slotOf(node!)!.Value };

    private Instruction Constant(double value) => constants.TryGetValue(value, out Instruction? known) ? known : constants[value] = new(Code.Constant) { Value = value };

    private Instruction Scaled(double k, Instruction x) => k == 1 ? x : k == -1 ? new(Code.Neg, x) : new(Code.Mul, x, Constant(k));

    private Instruction Once(Code code, Instruction x) =>
        shared.TryGetValue((code, x), out Instruction? known) ? known : shared[(code, x)] = code == Code.Div ? new(code, Constant(1), x) : new(code, x);

    private Instruction Lower(Node node) => node.Op switch
    {
        Op.Constant => Constant(node.K),
        Op.Scale => Scaled(node.K, Of(node.A)),
        Op.Add when node.B is null => new(Code.Add, Of(node.A), Constant(node.K)),
        Op.Add => new(node.K == -1 ? Code.Sub : Code.Add, Of(node.A), node.K == -1 ? Of(node.B) : Scaled(node.K, Of(node.B))),
        Op.Multiply => new(Code.Mul, Of(node.A), Of(node.B)),
        Op.Power => Power(node.A!, node.K),
        Op.Less => new(Code.Less, Of(node.A), Of(node.B)),
        Op.Equal => new(Code.Equal, Of(node.A), Of(node.B)),
        Op.Select => new(Code.Choose, Of(node.A), Of(node.B), Of(node.C)),
        Op.Sin => Once(Code.SinCos, Of(node.A)),
        Op.Cos => Once(Code.CosOf, Once(Code.SinCos, Of(node.A))),
        Op.Symbol => throw new InvalidOperationException("A routine uses a symbol that it is not given."),
        _ => new(Code.Apply, Of(node.A), Of(node.B ?? node.A)) { Function = node.Op.ToString() },
    };

    private Instruction Power(Node node, double exponent)
    {
        Instruction x = Of(node);
        if (exponent == -1)
        {
            return Once(Code.Div, x);
        }

        if (Math.Abs(exponent) > 16 || 2 * exponent != Math.Floor(2 * exponent))
        {
            return new(Code.Apply, x, Constant(exponent)) { Function = nameof(Op.Pow) };
        }

        // With 1/x at hand, √x·(1/x) saves a division, and its two slow parts overlap.
        Instruction power = Once(Code.Sqrt, x);
        if (exponent == -0.5 && !inverted.Contains(node))
        {
            return Once(Code.Div, power);
        }

        for (int i = 0; i < Math.Abs(exponent - 0.5); i++)
        {
            power = new(Code.Mul, power, exponent > 0 ? x : Once(Code.Div, x));
        }

        return power;
    }
}
