using HJ.SourceGen.Algebra;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>The memory of one method's loops. Local arrays cannot pass from one method to the next.</summary>
/// <param name="Unknown">The array of its history, as its own code reads it.</param>
/// <param name="Length">The counter of the slots.</param>
/// <param name="Heaps">For each <see cref="Storage"/>, the variable that stands for the dry run's local arrays.</param>
internal sealed record MethodMemory(Node Unknown, Local Length, Local[] Heaps);

/// <param name="Memory">Whose it is.</param>
/// <param name="Slot">The definition of its slot in the dry run.</param>
/// <param name="Terms">What it sets, inside all its loops.</param>
internal sealed record HistoryWrite(MethodMemory Memory, int Slot, Expr Terms);

/// <summary>
/// The values of the state that loops carry. Each write takes a new slot, and the dry run carries the number of that slot in the
/// value's place. So nothing is overwritten, and the writes form one of the <see cref="Recurrences"/>. Slot 0 holds zeros.
/// </summary>
internal sealed class History(LoopLog loops)
{
    // The components of a matrix.
    private const int WidestSlot = 9;

    public List<MethodMemory> Methods { get; } = [];

    public List<HistoryWrite> Writes { get; } = [];

    public MethodMemory Memory => Methods.Last();

    private DryRunLog DryRun => loops.DryRun;

    public void BeginMethod()
    {
        Local length = DryRun.NewLocal();
        DryRun.Add(StepKind.Counter, length, $"int {length} = {Literals.Of(WidestSlot)};");
        Methods.Add(new(Recurrences.NewUnknown(loops.Graph), length, [.. Enum.GetNames(typeof(Storage)).Select(_ => DryRun.NewLocal())]));
    }

    /// <summary>The terms that set so many components of slot 0.</summary>
    public Expr Zeros(MethodMemory memory, int width) =>
        Expr.Sum(Enumerable.Range(0, width).Select(k => Arrays.Set(Recurrences.Address(0, 0, 1, DryRun.Total(memory.Length), k), 0)));

    /// <summary>Writes some numbers on the running path, and returns their slot. They are of use only where a condition holds.</summary>
    public Expr Write(Expr[] values, Expr isNeeded)
    {
        if (SlotWith(values) is { } known)
        {
            return known;
        }

        // The choices tell later stages where the values are needed.
        Expr guard = loops.Condition;
        Expr Guarded(Expr value) => Functions.Select(guard, isNeeded.IsWhole() ? value : Functions.Select(isNeeded, value, 0), 0);

        string width = Literals.Of(values.Length);
        Expr slot = DryRun.Whole(guard, "checked(", Memory.Length, $" += {width}) - {width}");
        Expr terms = Arrays.Set(Addresses(slot, guard, values.Length), [.. values.Select(Guarded)]);
        Writes.Add(new(Memory, (int)slot.Node!.K, Scopes.Close(terms, loops.Scope)));
        return slot;
    }

    /// <summary>The numbers in a slot, which the dry run must have defined just now.</summary>
    public Expr[] Read(Expr slot, int width) => Arrays.Get(Memory.Unknown, Addresses(slot, 1, width));

    /// <summary>The node of a value and a read that stands for it, if the last write has put it into a slot on every path.</summary>
    public (Node Value, Expr Read)? AsRead(Expr slot, Expr value) =>
        Writes.LastOrDefault() is { } last && last.Slot == slot.Node?.K && Arrays.Core(last.Terms.Node!).B is { } written
        && Arrays.Unscaled(written) == value && value.Node?.Scope == loops.Scope
            ? (value.Node!, 1 / value.Factor * Read(slot, 1)[0]) : null;

    /// <summary>A slot that has some values already.</summary>
    private static Expr? SlotWith(Expr[] values)
    {
        if (values.All(value => value.IsZero))
        {
            return 0;
        }

        Node? first = values[0].Node is { Op: Op.Get, A.Op: Op.Unknown } read ? read.B : null;
        bool IsComponent(Expr value, int k) => value is { Factor: 1, Node: { Op: Op.Get, B: { } at } } && at.A == first!.A && at.K == first.K + k;

        return first is not null && values.Select(IsComponent).All(holds => holds) ? Wholes.Add(first.A!.A, first.K) : default(Expr?);
    }

    /// <summary>The dry run's definitions are numbered in the order of the program.</summary>
    private Node[] Addresses(Expr slot, Expr isUsed, int width) =>
        [.. Enumerable.Range(0, width).Select(k => Recurrences.Address(slot, (int)slot.Node!.K, isUsed, DryRun.Total(Memory.Length), k))];
}
