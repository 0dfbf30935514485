namespace HJ.Trajectories;

/// <summary>
/// The arrays that a trajectory has lately handed out. Asking again gives the same array, and what a caller writes into one
/// goes back into the store, as it does with a list of samples. Only some are remembered, or they would outweigh the store.
/// </summary>
internal sealed class LentStates(SampleStore store)
{
    // It remembers one sample in so many, but all of them up to so many bytes.
    private const int OneIn = 16, AlwaysAffordable = 1 << 20;
    private const int BytesBesideNumbers = 40;

    private readonly Lock gate = new();
    private (int Index, double[]? State)[] slots = [];

    public double[] Lend(int index)
    {
        lock (gate)
        {
            if (slots.Length == 0)
            {
                long affordable = AlwaysAffordable / (BytesBesideNumbers + (long)store.Dimension * sizeof(double));
                slots = new (int, double[]?)[store.Count <= affordable ? store.Count : Math.Max(1, store.Count / OneIn)];
            }

            ref (int Index, double[]? State) slot = ref slots[index % slots.Length];
            if (slot.State is null || slot.Index != index)
            {
                slot.State?.CopyTo(store.StateOf(slot.Index));
                slot = (index, store.StateOf(index).ToArray());
            }

            return slot.State!;
        }
    }

    /// <summary>The store, with all that has been written into the arrays.</summary>
    public SampleStore Settled()
    {
        lock (gate)
        {
            foreach ((int index, double[]? state) in slots)
            {
                state?.CopyTo(store.StateOf(index));
            }

            return store;
        }
    }
}
