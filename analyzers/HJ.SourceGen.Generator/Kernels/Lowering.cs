using HJ.SourceGen.Algebra;

namespace HJ.SourceGen.Kernels;

/// <summary>Turns nodes into instructions, and fuses each product with the sum that alone uses it.</summary>
/// <param name="slotOf">Where a node can be loaded from, or null if it is to be computed.</param>
internal sealed class Lowering(Func<Node, Slot?> slotOf)
{
    private const int LongestNegated = 8;

    private readonly Dictionary<Node, Instruction> lowered = [];
    private readonly Dictionary<double, Instruction> constants = [];
    private readonly Dictionary<(Code, Instruction), Instruction> shared = [];
    private readonly HashSet<Node> rooted = [], angles = [];

    /// <summary>The instructions that compute and store these values, in order.</summary>
    public List<Instruction> Lower(IReadOnlyList<(Expr Value, Slot Slot)> stores)
    {
        List<Node> nodes = Node.Reachable(stores.Select(store => store.Value), node => slotOf(node) is null);
        rooted.UnionWith(nodes.Where(node => node is { Op: Op.Power, K: < 0 } && IsHalfInteger(node.K)).Select(node => node.A!));
        angles.UnionWith(nodes.Where(node => node.Op is Op.Sin or Op.Cos).Select(node => node.A!));
        nodes.FindAll(node => node.Op != Op.Pair).ForEach(node => lowered[node] = Lower(node));
        Instruction[] roots = [.. stores.Select(store =>
            new Instruction(Code.Store, store.Value.Node is { } node ? Scaled(store.Value.Factor, Of(node)) : Constant(store.Value.Factor)) { Slot = store.Slot })];
        Fuse(Instruction.InOrder(roots));
        return Instruction.InOrder(roots);
    }

    private static bool IsHalfInteger(double exponent) => Math.Abs(exponent) < 16 && Math.Abs(exponent % 1) == 0.5;

    private static void Fuse(List<Instruction> order)
    {
        Dictionary<Instruction, int> uses = order.ToDictionary(instruction => instruction, _ => 0);
        order.ForEach(instruction => Array.ForEach(instruction.Operands, operand => uses[operand]++));
        bool IsSole(Instruction operand, Code code) => operand.Code == code && uses[operand] == 1;
        bool IsReciprocal(Instruction operand) => IsSole(operand, Code.Div) && operand.Operands[0] is { Code: Code.Constant, Value: 1 };

        // −x at no cost, where x has no other use and its chain of sums has a difference to turn round.
        Instruction? Negated(Instruction x, int depth) => depth == 0 || uses[x] != 1 ? null : x.Code switch
        {
            Code.Sub => new(Code.Sub, x.Operands[1], x.Operands[0]),
            Code.Fms => new(Code.Fnma, x.Operands),
            Code.Fnma => new(Code.Fms, x.Operands),
            Code.Fma when Negated(x.Operands[2], depth - 1) is { } rest => new(Code.Fnma, x.Operands[0], x.Operands[1], rest),
            _ => null,
        };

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
                Code.Neg when Negated(o[0], LongestNegated) is { } negated => (negated.Code, negated.Operands),
                _ => (instruction.Code, o),
            };
        }
    }

    private Instruction Of(Node? node) => lowered.TryGetValue(node!, out Instruction? known) ? known : lowered[node!] = new(Code.Load) { Slot = slotOf(node!)!.Value };

    private Instruction Constant(double value) => constants.TryGetValue(value, out Instruction? known) ? known : constants[value] = new(Code.Constant) { Value = value };

    private Instruction Scaled(double k, Instruction x) => k == 1 ? x : k == -1 ? new(Code.Neg, x) : new(Code.Mul, x, Constant(k));

    /// <summary>A function of one value that may be asked for again. Div stands for its reciprocal and Mul for its square.</summary>
    private Instruction Once(Code code, Instruction x) =>
        shared.TryGetValue((code, x), out Instruction? known)
            ? known : shared[(code, x)] = code switch { Code.Div => new(code, Constant(1), x), Code.Mul => new(code, x, x), _ => new(code, x) };

    private Instruction Lower(Node node) => node.Op switch
    {
        Op.Constant => Constant(node.K),
        Op.Seal => Of(node.A),
        Op.Scale => Scaled(node.K, Of(node.A)),
        Op.Add when node.B is null => new(Code.Add, Of(node.A), Constant(node.K)),
        Op.Add => new(node.K == -1 ? Code.Sub : Code.Add, Of(node.A), node.K == -1 ? Of(node.B) : Scaled(node.K, Of(node.B))),
        Op.Multiply => new(Code.Mul, Of(node.A), Of(node.B)),
        Op.Power => Power(node.A!, node.K),
        Op.Less => new(Code.Less, Of(node.A), Of(node.B)),
        Op.Equal => new(Code.Equal, Of(node.A), Of(node.B)),
        Op.Select => new(Code.Choose, Of(node.A), Of(node.B), Of(node.C)),
        Op.Sin or Op.Cos => Circular(node.A!, isSine: node.Op == Op.Sin),
        Op.Call => new(Code.Call, [.. node.Operands.Select(Of)]) { Function = Literals.Of(Outside.FunctionOf(node)) },
        Op.Symbol => throw new InvalidOperationException("A routine uses a symbol that it is not given."),
        _ => new(Code.Apply, Of(node.A), Of(node.B ?? node.A)) { Function = node.Op.ToString() },
    };

    /// <summary>The angle of a sum comes from the angles of its terms, where the routine has those anyway.</summary>
    private Instruction Circular(Node angle, bool isSine)
    {
        if (angle is not { Op: Op.Add, K: 1 or -1, A: { } a, B: { } b } || !angles.Contains(a) || !angles.Contains(b) || a.Op == Op.Add || b.Op == Op.Add)
        {
            return isSine ? Once(Code.SinCos, Of(angle)) : Once(Code.CosOf, Once(Code.SinCos, Of(angle)));
        }

        return new(isSine == angle.K > 0 ? Code.Add : Code.Sub, new(Code.Mul, Circular(a, isSine), Circular(b, false)), new(Code.Mul, Circular(a, !isSine), Circular(b, true)));
    }

    private Instruction Power(Node node, double exponent)
    {
        Instruction x = Of(node);
        if (exponent == -1 && !rooted.Contains(node))
        {
            return Once(Code.Div, x);
        }

        if (!IsHalfInteger(exponent) && exponent != -1)
        {
            return new(Code.Apply, x, Constant(exponent)) { Function = nameof(Op.Pow) };
        }

        // Negative powers all come from one 1/√x.
        Instruction root = Once(exponent > 0 ? Code.Sqrt : Code.InverseSqrt, x), factor = exponent > 0 ? x : Once(Code.Mul, root);
        return exponent == -1 ? factor : Enumerable.Range(0, (int)Math.Abs(exponent)).Aggregate(root, (power, _) => new(Code.Mul, power, factor));
    }
}
