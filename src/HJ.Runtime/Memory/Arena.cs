using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace HJ.Memory;

/// <summary>
/// The memory of one runner. Each owner takes its parts once, by name, so no two overlap and no total is added up by
/// hand. Parts start as zeros, and last as long as the arena is reachable.
/// </summary>
/// <param name="isGuarded">Whether a guard follows each part, to catch a kernel or a strided loop that runs past it.</param>
internal sealed unsafe class Arena<T>(bool isGuarded = Checks.AreOn)
    where T : unmanaged
{
    private const int CacheLine = 64;
    private const int SmallestPage = 128;
    private const int GuardLength = 4;

    // As doubles these bytes are NaN, so a read past a part spoils the result too.
    private const byte GuardByte = 0xFF;

    private readonly List<double[]> pages = [];
    private readonly List<(string Name, nint Address)> guards = [];
    private T* next;
    private int room;

    public Part<T> Take(int length, string name)
    {
        int needed = checked(length + (isGuarded ? GuardLength : 0));
        if (needed > room || next is null)
        {
            AddPage(Math.Max(needed, SmallestPage));
        }

        var part = new Part<T>(next, length);
        if (isGuarded)
        {
            guards.Add((name, (nint)(next + length)));
            Guard(guards[^1].Address).Fill(GuardByte);
        }

        next += needed;
        room -= needed;
        return part;
    }

    /// <summary>Throws if anything has written past a part.</summary>
    public void CheckGuards()
    {
        foreach ((string name, nint address) in guards)
        {
            if (Guard(address).ContainsAnyExcept(GuardByte))
            {
                throw new InvalidOperationException($"Something wrote past the end of the part '{name}'.");
            }
        }
    }

    [Conditional("CHECKED")]
    public void CheckGuardsIfChecked() => CheckGuards();

    private static Span<byte> Guard(nint address) => new((void*)address, GuardLength * sizeof(T));

    private void AddPage(int length)
    {
        long numbers = ((long)length * sizeof(T) + CacheLine) / sizeof(double);
        double[] page = numbers <= Array.MaxLength ? GC.AllocateArray<double>((int)numbers, pinned: true)
            : throw new ArgumentException(FormattableString.Invariant($"The system needs an array of {numbers * sizeof(double) / 1e9:f1} GB, which is more than one can be."));
        pages.Add(page);
        nuint first = (nuint)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(page));
        next = (T*)((first + CacheLine - 1) & ~(nuint)(CacheLine - 1));
        room = length;
    }
}
