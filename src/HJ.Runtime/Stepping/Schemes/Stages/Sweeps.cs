using System.Runtime.CompilerServices;
using HJ.CompilerServices;
using HJ.Lanes;

namespace HJ.Stepping.Schemes;

/// <summary>The passes over all stages that both forms of collocation make.</summary>
internal static unsafe class Sweeps<K, T, L, S>
    where K : struct, IKernel
    where T : unmanaged
    where L : struct, IRunLanes<T>
    where S : struct, IStages<T>
{
    /// <summary>Runs the clock for each block. <paramref name="inputs"/> has room for c_i and b_i before the lift's constants.</summary>
    [MethodImpl(Hot.Inline)]
    public static void Clock(T* w, double* table, T* blocks, T* inputs)
    {
        for (int block = 0; block < S.Blocks; block++)
        {
            inputs[0] = S.Column(table + GaussTableau.Nodes, block);
            inputs[1] = S.Column(table + GaussTableau.Weights, block);
            Workspace<K, T, L>.Run(Routine.Clock, w, blocks + block * Block<K>.Size + Block<K>.Kept, inputs, inputs);
        }
    }

    [MethodImpl(Hot.Inline)]
    public static void StartAt(T* blocks, T* y)
    {
        for (int block = 0; block < S.Blocks; block++)
        {
            Workspace<K, T, L>.Copy(y, blocks + block * Block<K>.Size, Block<K>.Unknowns);
        }
    }

    [MethodImpl(Hot.Inline)]
    public static void Field(Routine routine, T* w, T* blocks, int iteration)
    {
        for (int block = 0; block < S.Blocks; block++)
        {
            T* stages = blocks + block * Block<K>.Size;
            if (K.HasKinks && iteration < Convergence<K, T, L>.HoldConditionsAt)
            {
                Workspace<K, T, L>.Copy(stages, stages + Block<K>.Unknowns, Block<K>.Unknowns);
            }

            Workspace<K, T, L>.Run(routine, w, stages + Block<K>.Kept, stages, stages + Block<K>.Slopes);
        }
    }

    /// <summary>Adds the circling members to those that are damped.</summary>
    [MethodImpl(Hot.Method)]
    public static int StartDamping(int damped, T* memory, T* blocks)
    {
        int joining = Convergence<K, T, L>.Circling(memory) & ~damped;
        for (int block = 0; joining != 0 && block < S.Blocks; block++)
        {
            T* stages = blocks + block * Block<K>.Size;
            Workspace<K, T, L>.Copy(stages, stages + Block<K>.Previous, Block<K>.Unknowns, joining);
        }

        return damped | joining;
    }

    [MethodImpl(Hot.Inline)]
    public static void Damp(int damped, T* blocks, int from, int to)
    {
        if (damped != 0)
        {
            DampStages(damped, blocks, from, to);
        }
    }

    [MethodImpl(Hot.Method)]
    private static void DampStages(int damped, T* blocks, int from, int to)
    {
        for (int block = 0; block < S.Blocks; block++)
        {
            T* stages = blocks + block * Block<K>.Size, previous = stages + Block<K>.Previous;
            for (int i = from; i < to; i++)
            {
                stages[i] = previous[i] = Convergence<K, T, L>.Damp(damped, previous[i], stages[i]);
            }
        }
    }
}
