using HJ.Memory;

namespace HJ.Tests.Architecture;

public unsafe class MemoryTests
{
    [Fact]
    public void PartsStartAsZerosAndNeverOverlap()
    {
        var arena = new Arena<double>();
        int[] lengths = [3, 0, 120, 1, 5000, 7];
        Part<double>[] parts = [.. lengths.Select(length => arena.Take(length, "part"))];
        Span<double> Whole(int i) => new(parts[i].Address, lengths[i]);
        for (int i = 0; i < parts.Length; i++)
        {
            Assert.False(Whole(i).ContainsAnyExcept(0));
            Whole(i).Fill(i + 1);
        }

        Assert.All(Enumerable.Range(0, parts.Length), i => Assert.False(Whole(i).ContainsAnyExcept(i + 1)));
        GC.KeepAlive(arena);
    }

    [Fact]
    public void AWritePastAPartIsReportedByName()
    {
        var arena = new Arena<double>(isGuarded: true);
        Part<double> carry = arena.Take(3, "carry");
        carry.Address[2] = 1;
        arena.CheckGuards();
        carry.Address[3] = 1;
        Assert.Contains("'carry'", Assert.Throws<InvalidOperationException>(arena.CheckGuards).Message, StringComparison.Ordinal);
    }

#if CHECKED
    [Fact]
    public void ACheckedBuildCatchesAnIndexOrACopyThatDoesNotFit()
    {
        var arena = new Arena<double>();
        Part<double> part = arena.Take(4, "part"), shorter = arena.Take(3, "shorter");
        Assert.Throws<InvalidOperationException>(() => part[4]);
        Assert.Throws<InvalidOperationException>(() => part.Slice(2, 3));
        Assert.Throws<InvalidOperationException>(() => part.CopyTo(shorter, 4));
        Assert.Contains("overlap", Assert.Throws<InvalidOperationException>(() => part.CopyTo(part.Slice(1, 2), 2)).Message, StringComparison.Ordinal);
    }
#endif
}
