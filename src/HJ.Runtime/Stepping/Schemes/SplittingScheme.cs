using System.Runtime.CompilerServices;
using HJ.CompilerServices;
using HJ.Groups;
using HJ.Lanes;

namespace HJ.Stepping.Schemes;

/// <summary>Composes the exact flows of the energy's parts. They add to an increment d, which joins the state once a step.</summary>
internal readonly unsafe struct SplittingScheme<K, T, L> : IScheme<T>
    where K : struct, IKernel
    where T : unmanaged
    where L : struct, IRunLanes<T>
{
    public static int Size => 3 * K.Dimension + K.KeptSize;

    public static double* Table(int order) => Compositions.Of(order, K.Stages, K.ClockPart, K.IsNewtonian);

    [MethodImpl(Hot.Method)]
    public static Faults Step(T* w, double* table, long number, int alive, Attitude? attitude)
    {
        int n = K.Dimension;
        T* x = Workspace<K, T, L>.State(w), carry = x + n, d = x + 2 * n, next = x + 3 * n, kept = x + 4 * n;
        if (number == 0)
        {
            Workspace<K, T, L>.Clear(carry, n);
        }

        Workspace<K, T, L>.Copy(carry, d, n);
        for (double* flow = table + 1, end = flow + 3 * double.ConvertToIntegerNative<int>(table[0]); flow < end; flow += 3)
        {
            Routine routine = Routine.Flow + 2 * double.ConvertToIntegerNative<int>(flow[0]);
            kept[0] = L.Mul(w[K.ParameterCount], L.Constant(flow[1]));
            if (K.HasTime)
            {
                kept[1] = L.Fma(w[K.ParameterCount], L.Constant(flow[2]), w[K.ParameterCount + 1]);
            }

            if (attitude is not null)
            {
                Turn(attitude, routine + 1, w, kept, d, next);
            }

            Workspace<K, T, L>.Run(routine, w, kept, x, d);
        }

        return Workspace<K, T, L>.Finish(w, carry, d, next, alive, default);
    }

    private static void Turn(Attitude attitude, Routine routine, T* w, T* kept, T* d, T* scratch)
    {
        Workspace<K, T, L>.Copy(d, scratch, K.Dimension);
        Workspace<K, T, L>.Run(routine, w, kept, Workspace<K, T, L>.State(w), scratch);
        Workspace<K, T, L>.Lane(scratch, attitude.Input[..K.Dimension]);
        attitude.TurnBy(attitude.Input, 1);
    }
}
