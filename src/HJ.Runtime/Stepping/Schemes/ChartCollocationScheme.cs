using System.Runtime.CompilerServices;
using HJ.CompilerServices;
using HJ.Groups;
using HJ.Lanes;

namespace HJ.Stepping.Schemes;

/// <summary>
/// Gauss collocation of the characteristics ż = ∂K/∂ξ, ξ̇ = −∂K/∂z from (z₀, 0), with z₀ = x + d such that α at
/// the end is x. The stages and d converge together. This serves any chart.
/// </summary>
internal readonly unsafe struct ChartCollocationScheme<K, T, L, S> : IScheme<T>
    where K : struct, IKernel
    where T : unmanaged
    where L : struct, IRunLanes<T>
    where S : struct, IStages<T>
{
    public static int Size => 15 * K.Dimension + 3 + S.Blocks * Block<K>.Size;

    public static bool IsJoint => S.IsJoint;

    public static double* Table(int order) => GaussTableau.Of(K.Stages);

    [MethodImpl(Hot.Method)]
    public static Faults Step(T* w, double* table, long number, int alive, Attitude? attitude)
    {
        // The state and n zeros make the start (x, 0); the offset is (carry + d, 0).
        int n = K.Dimension;
        T* x = Workspace<K, T, L>.State(w), offset = x + 2 * n, carry = x + 4 * n, increment = x + 5 * n, next = x + 6 * n;
        T* end = x + 7 * n, moved = x + 9 * n, correction = x + 10 * n, memory = x + 12 * n, maps = x + 14 * n + 2, blocks = x + 16 * n + 3;
        if (number == 0)
        {
            Workspace<K, T, L>.Clear(carry, n);
        }

        if (number == 0 || K.HasTime)
        {
            Sweeps<K, T, L, S>.Clock(w, table, blocks, maps);
        }

        Workspace<K, T, L>.Copy(carry, offset, n);
        Sweeps<K, T, L, S>.StartAt(blocks, x);
        var convergence = new Convergence<K, T, L>();
        Convergence<K, T, L>.Reset(memory);
        int open = alive, beyond = 0, damped = 0;
        for (int iteration = 0; open != 0 && iteration < Convergence<K, T, L>.MostIterations; iteration++)
        {
            Sweeps<K, T, L, S>.Field(Routine.FirstField, w, blocks, iteration);
            for (int i = 0; i < n; i++)
            {
                T change = moved[i] = S.Total(blocks + Block<K>.Slopes + i);
                end[i] = Convergence<K, T, L>.Damp(damped, end[i], L.Add(x[i], L.Add(offset[i], change)));
                end[n + i] = S.Total(blocks + Block<K>.Slopes + n + i);
            }

            Workspace<K, T, L>.Run(Routine.Chart, w, w, end, maps);
            for (int i = 0; i < n; i++)
            {
                offset[i] = L.Sub(carry[i], L.Add(moved[i], maps[i]));
            }

            T error = S.Mix(table, blocks, x, offset, convergence.MayStick(open) ? correction : null, 0, 2 * n, default);
            Sweeps<K, T, L, S>.Damp(damped, blocks, 0, 2 * n);
            int done = convergence.Judge(Convergence<K, T, L>.Reduce(error, S.IsJoint), open, out int stuck);
            if (stuck != 0)
            {
                done |= Convergence<K, T, L>.JudgeByFamily(stuck, correction, x, blocks + (S.Blocks - 1) * Block<K>.Size, memory, S.IsJoint);
                damped = Sweeps<K, T, L, S>.StartDamping(damped, memory, blocks);
            }

            for (int i = 0; done != 0 && i < n; i++)
            {
                increment[i] = L.Blend(done, L.Add(L.Sub(maps[n + i], maps[i]), carry[i]), increment[i]);
            }

            beyond |= done & Workspace<K, T, L>.Raised(maps[2 * n]);
            open &= ~done;
        }

        if (attitude is not null)
        {
            Workspace<K, T, L>.Lane(end + n, attitude.Input[..n]);
            attitude.TurnInChart();
        }

        return Workspace<K, T, L>.Finish(w, carry, increment, next, alive, default(Faults).With(Cause.Unsolved, open).With(Cause.BeyondChart, beyond));
    }
}
