using System.Runtime.CompilerServices;
using HJ.CompilerServices;
using HJ.Lanes;
using HJ.Loops;

namespace HJ.Schemes;

/// <summary>Mixes the stages of one large system on several threads. Each unknown is apart, and the largest error does not depend on the order.</summary>
internal readonly ref struct SharedMix<K, T, L, S>(StageMemory<K, T, L> memory, int from, int to, Measure measure, Span<T> errors) : ISharedWork
    where K : struct, IStageKernel where T : unmanaged where L : struct, IRunLanes<T> where S : struct, IStages<K, T, L>
{
    /// <summary>Fewer fit in one core's cache, where they are mixed faster than they could be moved.</summary>
    public const int LeastUnknowns = 20_000;

    private const int Pieces = 32;

    private readonly Span<T> errors = errors;

    [MethodImpl(Hot.Method)]
    public static T Run(StageMemory<K, T, L> memory, int from, int to, T error, Measure measure)
    {
        Span<T> errors = stackalloc T[Pieces];
        var work = new SharedMix<K, T, L, S>(memory, from, to, measure, errors);
        Team.Share(ref work, Pieces, ThreadLimit.Current);
        foreach (T own in errors)
        {
            error = L.Larger(error, own);
        }

        return error;
    }

    [MethodImpl(Hot.Method)]
    public void Do(int piece, Team team) => errors[piece] = S.Mix(memory, StartOf(piece), StartOf(piece + 1), default, measure);

    private int StartOf(int piece) => from + (int)((long)(to - from) * piece / Pieces);
}
