using System.Runtime.CompilerServices;
using HJ.CompilerServices;
using HJ.Lanes;

namespace HJ.Stepping.Schemes;

/// <summary>
/// Solves the stage equations by fixed-point iteration, momenta before positions. Last bits that stick or circle
/// remember the side from which they came, and the energy would drift. So the iteration aims two ulp off, up or down in
/// Thue–Morse order, and one closing sweep with the true offset rounds the stages afresh.
/// </summary>
internal static unsafe class StageSolver<K, T, L, S>
    where K : struct, IKernel
    where T : unmanaged
    where L : struct, IRunLanes<T>
    where S : struct, IStages<T>
{
    private const int PatienceWithForetold = 16;
    private const double Dither = 2.0 / (1L << 52);

    // One trajectory judges only so many of the sweeps that its last step took.
    private const int JudgedSweeps = 6;

    /// <summary>
    /// Iterates until the open members converge, and returns those that do not. A foretold member gives up early if it is astray.
    /// <paramref name="sweeps"/> keeps their count from one step to the next. The stages' offset lies just before the blocks.
    /// </summary>
    [MethodImpl(Hot.Method)]
    public static int Solve(T* w, double* table, T* blocks, T* y, T* carry, T* scratch, int open, int foretold, int* sweeps, long number)
    {
        T* offset = blocks - Block<K>.Unknowns, correction = scratch, memory = correction + K.Lifted;
        var convergence = new Convergence<K, T, L>();
        Convergence<K, T, L>.Reset(memory);
        Aim(blocks + (S.Blocks - 1) * Block<K>.Size, y, offset, number);
        int unjudged = S.IsJoint && foretold != 0 ? Math.Min(*sweeps - JudgedSweeps, PatienceWithForetold) : 0;
        int closing = 0, closed = 0, damped = 0, failed = 0;
        for (int iteration = 0; ; iteration++)
        {
            Sweeps<K, T, L, S>.Field(Routine.FirstField, w, blocks, iteration);
            if (!S.IsJoint && closed != 0)
            {
                Settle(blocks, closed);
            }

            if ((open | closing) == 0)
            {
                *sweeps = iteration;
                return failed;
            }

            bool isJudged = !S.IsJoint || (iteration >= unjudged && open != 0);
            T* record = convergence.MayStick(open) ? correction : null;
            T error = S.Mix(table, blocks, y, offset, record, 0, K.FirstPart, default, isJudged);
            Sweeps<K, T, L, S>.Damp(damped, blocks, 0, K.FirstPart);
            if (K.FirstPart < Block<K>.Unknowns)
            {
                Sweeps<K, T, L, S>.Field(Routine.SecondField, w, blocks, iteration);
                error = S.Mix(table, blocks, y, offset, record, K.FirstPart, K.Lifted, error, isJudged);
                Sweeps<K, T, L, S>.Damp(damped, blocks, K.FirstPart, K.Lifted);
            }

            (closed, closing) = (closing, 0);
            if (!isJudged)
            {
                continue;
            }

            error = Convergence<K, T, L>.Reduce(error, S.IsJoint);
            closing = open & convergence.IsClose(error);
            closing |= convergence.Judge(error, open & ~closing, out int stuck);
            if (stuck != 0)
            {
                closing |= Convergence<K, T, L>.JudgeByFamily(stuck, correction, y, blocks + (S.Blocks - 1) * Block<K>.Size, memory, S.IsJoint);
                damped = Sweeps<K, T, L, S>.StartDamping(damped, memory, blocks);
            }

            if (closing != 0)
            {
                Workspace<K, T, L>.Copy(carry, offset, Block<K>.Unknowns, closing);
                open &= ~closing;
            }

            if (iteration is PatienceWithForetold or Convergence<K, T, L>.MostIterations)
            {
                failed |= iteration == PatienceWithForetold ? open & foretold & convergence.Astray : open;
                open &= ~failed;
            }
        }
    }

    /// <summary>What is at rest is not dithered, so that an exact equilibrium stays one. Nor is a lone step, whose sign would never change.</summary>
    [MethodImpl(Hot.Inline)]
    private static void Aim(T* foretold, T* y, T* offset, long number)
    {
        T dither = L.Constant(Dither * (number == 0 ? 0 : 1 - 2 * (long.PopCount(number) & 1)));
        for (int i = 0; i < Block<K>.Unknowns; i++)
        {
            offset[i] = L.Choose(L.Sub(foretold[i], y[i]), L.Mul(dither, foretold[i]), default);
        }
    }

    /// <summary>Members keep the slopes at which they closed, however long their neighbours take.</summary>
    [MethodImpl(Hot.Method)]
    private static void Settle(T* blocks, int members)
    {
        for (T* stages = blocks; stages < blocks + S.Blocks * Block<K>.Size; stages += Block<K>.Size)
        {
            Workspace<K, T, L>.Copy(stages + Block<K>.Slopes, stages + Block<K>.Settled, Block<K>.Unknowns, members);
        }
    }
}
