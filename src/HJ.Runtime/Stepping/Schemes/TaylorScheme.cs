using System.Runtime.CompilerServices;
using HJ.CompilerServices;
using HJ.Groups;
using HJ.Lanes;

namespace HJ.Stepping.Schemes;

/// <summary>
/// Solves α(z, ∇S(z)) = x by Newton's method with a low-order matrix, and adds β − α to x. The unknown is
/// d = z − x, which keeps the digits that z would lose.
/// </summary>
internal readonly unsafe struct TaylorScheme<K, T, L> : IScheme<T>
    where K : struct, IKernel
    where T : unmanaged
    where L : struct, IRunLanes<T>
{
    // The error that is left after the last correction has one sign step after step, so it must lie far below round-off.
    private const double Negligible = 0.125 / (1L << 62);
    private const double NearlyLinear = 1.0 / (1L << 34);

    public static int Size => 17 * K.Dimension + 2 + K.PortSize + K.KeptSize;

    [MethodImpl(Hot.Method)]
    public static Faults Step(T* w, double* table, long number, int alive, Attitude? attitude)
    {
        int n = K.Dimension;
        T* x = Workspace<K, T, L>.State(w), carry = x + n, d = x + 2 * n, z = x + 3 * n, pivot = x + 5 * n;
        T* residual = x + 7 * n, delta = x + 8 * n, increment = x + 9 * n, next = x + 10 * n, rounding = next, memory = x + 11 * n;
        T* guess = x + 12 * n + 2, miss = guess + n, misses = guess + 2 * n, maps = guess + 6 * n, kept = maps + K.PortSize;
        if (number == 0)
        {
            Workspace<K, T, L>.Clear(carry, n);
            Workspace<K, T, L>.Clear(misses, 4 * n);
        }

        Workspace<K, T, L>.Run(Routine.Clock, w, kept, x, x);
        Workspace<K, T, L>.Run(Routine.Predict, w, kept, x, guess);
        for (int i = 0; i < n; i++)
        {
            // What the predictor misses is smooth along the orbit, and a cubic carries it on.
            T* last = misses + 4 * i;
            T start = d[i] = L.Add(guess[i], L.Fma(L.Constant(4), L.Add(last[0], last[2]), L.Fms(L.Constant(-6), last[1], last[3])));
            z[i] = L.Add(x[i], L.Add(start, carry[i]));
        }

        var convergence = new Convergence<K, T, L>();
        Convergence<K, T, L>.Reset(memory);
        int open = alive, slow = L.All, beyond = 0, damped = 0, smooth = 0;
        T previous = default;
        for (int iteration = 0; open != 0 && iteration < Convergence<K, T, L>.MostIterations; iteration++)
        {
            if (K.HasKinks && iteration < Convergence<K, T, L>.HoldConditionsAt)
            {
                Workspace<K, T, L>.Copy(z, z + n, n);
            }

            if (slow != 0)
            {
                // Only the slow members move the point at which the matrix is taken.
                if (L.All != 1)
                {
                    Workspace<K, T, L>.Copy(z, pivot, K.HasKinks ? 2 * n : n, slow);
                }

                Workspace<K, T, L>.Run(Routine.Factor, w, kept, L.All == 1 ? z : pivot, x);
            }

            Workspace<K, T, L>.Run(Routine.Evaluate, w, kept, z, maps);
            for (int i = 0; i < n; i++)
            {
                residual[i] = L.Add(d[i], maps[i]);
                rounding[i] = L.Sub(L.Sub(z[i], x[i]), L.Add(d[i], carry[i]));
            }

            Workspace<K, T, L>.Run(Routine.Solve, w, kept, residual, delta);
            T error = default;
            for (int i = 0; i < n; i++)
            {
                T change = delta[i], moved = d[i] = L.Sub(d[i], change);
                T point = L.Add(x[i], L.Add(moved, carry[i]));
                z[i] = damped == 0 ? point : Convergence<K, T, L>.Damp(damped, z[i], point);
                error = L.Larger(error, L.Ratio(change, L.Larger(x[i], moved)));
            }

            error = Convergence<K, T, L>.Reduce(error, isJoint: false);
            int done = convergence.Judge(error, open, out int stuck);
            done |= open & L.AtMost(error, L.Constant(NearlyLinear)) & L.AtMost(L.Mul(error, error), L.Mul(previous, L.Constant(Negligible)));
            if (stuck != 0)
            {
                done |= Convergence<K, T, L>.JudgeByFamily(stuck, delta, x, d, memory, isJoint: false);
                damped |= Convergence<K, T, L>.Circling(memory);
            }

            if (done != 0)
            {
                // Undoing z's rounding too makes the correction large enough to count. Alone it would be rounded away, step after step.
                for (int i = 0; i < n; i++)
                {
                    delta[i] = L.Add(delta[i], rounding[i]);
                }

                Workspace<K, T, L>.Run(Routine.Correct, w, kept, delta, next);
                for (int i = 0; i < n; i++)
                {
                    T sum = L.Add(maps[n + i], L.Sub(carry[i], next[i]));
                    increment[i] = L.All == 1 ? sum : L.Blend(done, sum, increment[i]);
                    miss[i] = L.All == 1 ? L.Sub(d[i], guess[i]) : L.Blend(done, L.Sub(d[i], guess[i]), miss[i]);
                }

                beyond |= done & Workspace<K, T, L>.Raised(maps[3 * n]);
                open &= ~done;
            }

            smooth = iteration == 0 ? L.AtMost(error, L.Constant(1e-3)) : smooth;
            slow = iteration == 0 ? 0 : open & L.AtMost(L.Mul(previous, L.Constant(1.0 / 16)), error) & L.AtMost(L.Constant(1e-6), error);
            previous = L.Blend(L.AtMost(error, L.Constant(1)), error, L.Constant(1));
        }

        for (int i = 0; i < n; i++)
        {
            T* last = misses + 4 * i;
            T newest = L.Blend(smooth, miss[i], default);
            last[3] = number == 0 ? newest : last[2];
            last[2] = number == 0 ? newest : last[1];
            last[1] = number == 0 ? newest : last[0];
            last[0] = newest;
        }

        if (attitude is not null)
        {
            Workspace<K, T, L>.Run(Routine.Evaluate, w, kept, z, maps);
            Workspace<K, T, L>.Lane(maps + 2 * n, attitude.Input[..n]);
            attitude.TurnInChart();
        }

        return Workspace<K, T, L>.Finish(w, carry, increment, next, alive, default(Faults).With(Cause.Unsolved, open).With(Cause.BeyondChart, beyond));
    }
}
