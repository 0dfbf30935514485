using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using HJ.CompilerServices;

namespace HJ.Running;

/// <summary>
/// Numbers the instances whose steps call outside functions, so that each lane can carry its own as a parameter. A number
/// is never given twice, and does not keep its instance alive: whoever holds the parameters must.
/// </summary>
internal static class Owners
{
    private static readonly ConditionalWeakTable<IGenerated, Ticket> Tickets = [];
    private static readonly ConcurrentDictionary<double, WeakReference<IGenerated>> ByNumber = [];
    private static long issued;

    [ThreadStatic]
    private static (double Number, IGenerated? Owner) last;

    public static double NumberOf(IGenerated owner) => Tickets.GetValue(owner, static each => new(each)).Number;

    /// <summary>The instance, or null in a lane that has none.</summary>
    public static IGenerated? Find(double number)
    {
        if (number != last.Number)
        {
            last = (number, ByNumber.TryGetValue(number, out WeakReference<IGenerated>? reference) && reference.TryGetTarget(out IGenerated? owner) ? owner : null);
        }

        return last.Owner;
    }

    private sealed class Ticket
    {
        public Ticket(IGenerated owner) => ByNumber[Number] = new(owner);

        ~Ticket() => ByNumber.TryRemove(Number, out _);

        public double Number { get; } = Interlocked.Increment(ref issued);
    }
}
