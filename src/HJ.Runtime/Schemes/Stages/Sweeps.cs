using System.Runtime.CompilerServices;
using HJ.CompilerServices;
using HJ.Lanes;
using HJ.Memory;

namespace HJ.Schemes;

/// <summary>The passes over all stages that every form of collocation makes.</summary>
internal static unsafe class Sweeps<K, T, L, S>
    where K : struct, IStageKernel
    where T : unmanaged
    where L : struct, IRunLanes<T>
    where S : struct, IStages<K, T, L>
{
    public static StageMemory<K, T, L> NewMemory(K kernel, Frame<K, T, L> frame, int constants, Arena<T> arena) =>
        new(kernel, frame, constants, S.Blocks, S.IsJoint, arena);

    /// <summary>Runs the kernel's clock at each stage.</summary>
    [MethodImpl(Hot.Inline)]
    public static void Clock(StageMemory<K, T, L> m)
    {
        for (int block = 0; block < S.Blocks; block++)
        {
            m.Node[0] = S.Column(m.Tableau + GaussTableau.Nodes, block);
            m.Node[1] = S.Column(m.Tableau + GaussTableau.Weights, block);
            m.Kernel.Clock<T, L>(ref m.Frame.First, ref m.KeptOf(block).First, ref m.Node.First);
        }
    }

    /// <summary>t + c_i·h for a block.</summary>
    [MethodImpl(Hot.Inline)]
    public static T TimeOf(StageMemory<K, T, L> m, int block) =>
        K.HasTime ? L.Fma(S.Column(m.Tableau + GaussTableau.Nodes, block), m.Frame.StepSize, m.Frame.Time) : default;

    /// <summary>One part of L_i = h·b_i·F(Y_i), from 0 to 2.</summary>
    [MethodImpl(Hot.Inline)]
    public static void Field(StageMemory<K, T, L> m, int part, int sweep)
    {
        Part<T> frame = m.Frame.Values;
        T* kept = m.Kept.Address, values = m.Values.Address, slopes = m.Slopes.Address;
        for (int block = 0; block < S.Blocks; block++)
        {
            HoldConditions(m, block, sweep);
            StageField.Part<K, T, L>(ref m.Kernel, part, ref frame.First, ref *kept, ref *values, ref *slopes);
            kept += m.KeptStride;
            values += m.ValueStride;
            slopes += m.SlopeStride;
        }
    }

    /// <summary>The change in y with its carry: Σ L_j, and for a Newtonian position k·(p + Σ (1 − c_j) L_j).</summary>
    [MethodImpl(Hot.Inline)]
    public static void FormIncrement(StageMemory<K, T, L> m, in CompensatedSum<T, L> y)
    {
        Part<T> slopes = m.Solved, carry = y.Carry, increment = y.Increment;
        for (nint i = 0; i < m.Unknowns; i++)
        {
            T total = S.Total(m, slopes, i);
            nint moved = K.IsNewtonian ? m.Unknowns + i : i;
            increment[moved] = L.Add(carry[moved], total);
            if (K.IsNewtonian)
            {
                // The bend takes up what rounding took from the flight.
                T p = m.Momenta[i], k = m.Factors[i], gamma = L.Constant(GaussTableau.Gamma);
                T flight = L.Mul(gamma, p), lostInFlight = L.Fms(gamma, p, flight);
                T bend = L.Fma(gamma, L.Fma(total, L.Constant(0.5), carry[moved]), L.Sub(lostInFlight, S.Moment(m, slopes, i)));
                increment[i] = L.Fma(k, flight, L.Fma(k, bend, carry[i]));
            }
        }
    }

    /// <summary>Judges the stuck members by family, and adds those whose last bits flicker to the damped ones.</summary>
    [MethodImpl(Hot.Method)]
    public static (MemberSet Done, MemberSet Damped) JudgeStuck(StageMemory<K, T, L> m, FamilyJudge<T, L> families, MemberSet stuck, MemberSet damped)
    {
        MemberSet done = families.Judge(stuck, m.Corrections, m.Start, m.ValuesOf(S.Blocks - 1), isChange: false);
        MemberSet joining = families.Flickering - damped;
        for (int block = 0; joining.Any && block < S.Blocks; block++)
        {
            m.ValuesOf(block).CopyTo<L>(m.BlockOf(m.Previous, block), m.Unknowns, joining);
        }

        return (done, damped | joining);
    }

    /// <summary>The stages from the slopes, for the unknowns in a range. Returns the larger of the error so far and its own.</summary>
    [MethodImpl(Hot.Inline)]
    public static T Mix(StageMemory<K, T, L> m, int from, int to, T error, Measure measure, MemberSet damped)
    {
        error = S.IsJoint && to - from >= SharedMix<K, T, L, S>.LeastUnknowns ? SharedMix<K, T, L, S>.Run(m, from, to, error, measure) : S.Mix(m, from, to, error, measure);
        return damped.Any ? Damp(m, damped, from, to, error) : error;
    }

    [MethodImpl(Hot.Inline)]
    private static void HoldConditions(StageMemory<K, T, L> m, int block, int sweep)
    {
        if (K.HoldsConditions && sweep < Thresholds.HoldConditionsAt)
        {
            Part<T> values = m.ValuesOf(block);
            values.CopyTo(values.Slice(m.Unknowns, m.Unknowns), m.Unknowns);
        }
    }

    /// <summary>The error only passes through. Kept across this rare call, it would be spilled in every sweep.</summary>
    [MethodImpl(Hot.Method)]
    private static T Damp(StageMemory<K, T, L> m, MemberSet damped, int from, int to, T error)
    {
        for (int block = 0; block < S.Blocks; block++)
        {
            Part<T> values = m.ValuesOf(block), previous = m.BlockOf(m.Previous, block);
            for (int i = from; i < to; i++)
            {
                values[i] = previous[i] = FamilyJudge<T, L>.Damp(damped, previous[i], values[i]);
            }
        }

        return error;
    }
}
