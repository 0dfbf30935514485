using System.Runtime.InteropServices;

namespace HJ.Trajectories;

/// <summary>
/// The arrays that a trajectory has handed out. It acts as a list of them: asking again gives the same array, and what a caller
/// writes into one stays. Keeping them all would outweigh the store, so each goes back into it once no caller holds it.
/// </summary>
internal sealed class LentStates
{
    // Arrays are tracked in batches, which spreads the cost of a finalizer.
    private const int NumbersInBatch = 1024;

    private readonly Lock gate = new();
    private readonly SampleStore store;

    // A caller who keeps one state must not keep the whole store alive.
    private readonly WeakReference<LentStates> self;

    private readonly Dictionary<int, (WeakReference<Batch> Batch, int Slot)> places = [];
    private (Batch Batch, WeakReference<Batch> Link)? filling;

    public LentStates(SampleStore store) => (this.store, self) = (store, new(this));

    public double[] Lend(int index)
    {
        lock (gate)
        {
            if (places.TryGetValue(index, out var place) && place.Batch.TryGetTarget(out Batch? lentFrom))
            {
                return lentFrom.LendAgain(place.Slot);
            }

            if (filling is not { Batch.IsFull: false })
            {
                var next = new Batch(self, Math.Clamp(NumbersInBatch / (store.Dimension + 1), 1, store.Count));
                filling = (next, new(next, trackResurrection: true));
            }

            double[] state = store.StateOf(index).ToArray();
            places[index] = (filling.Value.Link, filling.Value.Batch.Add(index, state));
            return state;
        }
    }

    /// <summary>The store, with all that has been written into the arrays.</summary>
    public SampleStore Settled()
    {
        lock (gate)
        {
            foreach ((int index, (WeakReference<Batch> link, int slot)) in places)
            {
                if (link.TryGetTarget(out Batch? batch))
                {
                    batch.StateIn(slot).CopyTo(store.StateOf(index));
                }
            }

            return store;
        }
    }

    /// <summary>Puts the arrays that no caller holds back into the store, and returns whether any is still out.</summary>
    private bool TakeBack(Loan[] loans)
    {
        lock (gate)
        {
            bool isAnyHeld = false;
            foreach (ref Loan loan in loans.AsSpan())
            {
                if (loan.State is null)
                {
                    continue;
                }

                if (loan.Held.TryGetTarget(out _))
                {
                    isAnyHeld = true;
                    continue;
                }

                loan.State.CopyTo(store.StateOf(loan.Index));
                places.Remove(loan.Index);
                loan.State = null;
            }

            if (places.Count < places.Capacity / 16)
            {
                places.TrimExcess();
            }

            return isAnyHeld;
        }
    }

    private record struct Loan(int Index, double[]? State, WeakGCHandle<double[]> Held);

    /// <summary>
    /// Nothing holds a full batch, so the collector finalizes it. By then it has cleared the weak handle of each array that no
    /// caller holds, while the batch still has the array's numbers.
    /// </summary>
    private sealed class Batch(WeakReference<LentStates> lender, int capacity)
    {
        private readonly Loan[] loans = new Loan[capacity];
        private int count;

        ~Batch()
        {
            if (count > 0 && lender.TryGetTarget(out LentStates? owner) && owner.TakeBack(loans))
            {
                GC.ReRegisterForFinalize(this);
                return;
            }

            for (int slot = 0; slot < count; slot++)
            {
                loans[slot].Held.Dispose();
            }
        }

        public bool IsFull => count == loans.Length;

        public int Add(int index, double[] state)
        {
            loans[count] = new(index, state, new(state));
            return count++;
        }

        public double[] StateIn(int slot) => loans[slot].State!;

        /// <summary>The collector may have cleared the handle already, so it is set anew.</summary>
        public double[] LendAgain(int slot)
        {
            loans[slot].Held.SetTarget(StateIn(slot));
            return StateIn(slot);
        }
    }
}
