using System.Runtime.CompilerServices;
using HJ.CompilerServices;
using HJ.Groups;
using HJ.Lanes;

namespace HJ.Stepping.Schemes;

/// <summary>
/// Gauss collocation in a realisation: variables y with a constant bracket, of which the state is a Poisson
/// function. A Newtonian system takes Nyström's form of it, in which only the positions have stages.
/// </summary>
internal readonly unsafe struct CollocationScheme<K, T, L, S> : IScheme<T>
    where K : struct, IKernel
    where T : unmanaged
    where L : struct, IRunLanes<T>
    where S : struct, IStages<T>
{
    private const int StepsOfDoubt = 128;

    public static int Size => BlocksOffset + S.Blocks * Block<K>.Size;

    public static bool IsJoint => S.IsJoint;

    // y and the constants; two inputs of the clock, and the constants; the next y, and the constants; the carry; scratch;
    // the count of sweeps; the doubt; the stages' offset.
    private static int BlocksOffset { [MethodImpl(Hot.Inline)] get => 6 * K.Lifted + 3 * K.LiftConstants + 6 + K.Dimension; }

    public static double* Table(int order) => GaussTableau.Of(K.Stages);

    [MethodImpl(Hot.Inline)]
    public static void Project(T* w)
    {
        T* x = Workspace<K, T, L>.State(w);
        Workspace<K, T, L>.Run(Routine.Project, w, w, x + K.Dimension, x);
    }

    [MethodImpl(Hot.Method)]
    public static Faults Step(T* w, double* table, long number, int alive, Attitude? attitude)
    {
        int n = K.Lifted;
        T* x = Workspace<K, T, L>.State(w), y = x + K.Dimension, clock = y + n + K.LiftConstants, next = clock + 2 + K.LiftConstants;
        T* carry = next + n + K.LiftConstants, scratch = carry + n, blocks = y + BlocksOffset;

        // The increment takes the offset's place, and that of a Newtonian system runs on over spent stages: a large system stays in the cache.
        T* increment = blocks - Block<K>.Unknowns, doubt = increment - 1;
        bool lifts = number == 0 || (K.LiftPeriod > 0 && ((number - 1) & (K.LiftPeriod - 1)) == 0);
        if (lifts)
        {
            Lift(w, number, clock, next, carry);
        }

        if (lifts || K.HasTime)
        {
            Sweeps<K, T, L, S>.Clock(w, table, blocks, clock);
        }

        // A polynomial that foretells too wildly gets a second try without it, and is not asked again for a while.
        T* slopes = blocks + (S.IsJoint ? Block<K>.Slopes : Block<K>.Settled);
        *doubt = number == 0 ? default : L.Sub(*doubt, L.Constant(1));
        int unsolved = 0, notFinite, open = alive, foretold = lifts ? 0 : L.AtMost(*doubt, default);
        for (int forgotten = L.All & ~foretold; ; forgotten = open, foretold = 0)
        {
            if (forgotten != 0)
            {
                Forget(slopes, forgotten);
            }

            S.Continue(table, blocks, y);
            unsolved = (unsolved & ~open) | StageSolver<K, T, L, S>.Solve(w, table, blocks, y, carry, scratch, open, foretold, (int*)(doubt - 1), number);
            Increment(table, slopes, y, carry, increment);
            notFinite = alive & Workspace<K, T, L>.Propose(y, increment, next, n);
            if ((open = (unsolved | notFinite) & foretold) == 0)
            {
                break;
            }

            *doubt = L.Blend(open, L.Constant(StepsOfDoubt), *doubt);
        }

        Faults faults = default(Faults).With(Cause.Unsolved, unsolved).With(Cause.NotFinite, notFinite);
        if (K.HasDomain)
        {
            Workspace<K, T, L>.Run(Routine.Project, w, w, next, scratch);
            faults = faults.With(Cause.OutsideDomain, alive & Workspace<K, T, L>.EndsOutside(w, scratch));
        }

        if (attitude is not null && faults.Bits == 0 && !Turn(attitude, table, blocks, y + n))
        {
            faults = faults.With(Cause.Unsolved, alive);
        }

        Workspace<K, T, L>.Commit(y, carry, increment, n, alive & ~faults.Members);
        return faults;
    }

    [MethodImpl(Hot.Method)]
    private static void Lift(T* w, long number, T* clock, T* next, T* carry)
    {
        T* x = Workspace<K, T, L>.State(w), y = x + K.Dimension;
        if (number != 0)
        {
            Project(w);
        }

        Workspace<K, T, L>.Run(Routine.Lift, w, w, x, y);
        for (T* q = y; K.IsNewtonian && q < y + Block<K>.Unknowns; q++)
        {
            q[Newtonian<K>.Factor] = L.Div(q[Newtonian<K>.Factor], L.Constant(GaussTableau.Gamma));
            q[Newtonian<K>.InverseFactor] = L.Mul(q[Newtonian<K>.InverseFactor], L.Constant(GaussTableau.Gamma));
        }

        Workspace<K, T, L>.Copy(y + K.Lifted, clock + 2, K.LiftConstants);
        Workspace<K, T, L>.Copy(y + K.Lifted, next + K.Lifted, K.LiftConstants);
        Workspace<K, T, L>.Clear(carry, K.Lifted);
    }

    [MethodImpl(Hot.Method)]
    private static void Forget(T* slopes, int members)
    {
        for (T* block = slopes; block < slopes + S.Blocks * Block<K>.Size; block += Block<K>.Size)
        {
            for (int i = 0; i < Block<K>.Unknowns; i++)
            {
                block[i] = L.Blend(members, default, block[i]);
            }
        }
    }

    /// <summary>The change in y with its carry: Σ L_j, and for a Newtonian position k·(p + Σ (1 − c_j) L_j).</summary>
    [MethodImpl(Hot.Inline)]
    private static void Increment(double* table, T* slopes, T* y, T* carry, T* increment)
    {
        for (nint i = 0; i < Block<K>.Unknowns; i++)
        {
            T total = S.Total(slopes + i);
            nint moved = K.IsNewtonian ? i + Newtonian<K>.P : i;
            increment[moved] = L.Add(carry[moved], total);
            if (K.IsNewtonian)
            {
                // The bend takes up what rounding took from the flight.
                T k = y[i + Newtonian<K>.Factor], gamma = L.Constant(GaussTableau.Gamma), flight = L.Mul(gamma, y[moved]);
                T bend = L.Fma(gamma, L.Fma(total, L.Constant(0.5), carry[moved]), L.Sub(L.Fms(gamma, y[moved], flight), S.Moment(table, slopes + i)));
                increment[i] = L.Fma(k, flight, L.Fma(k, bend, carry[i]));
            }
        }
    }

    private static bool Turn(Attitude attitude, double* table, T* blocks, T* constants)
    {
        int width = S.IsJoint ? LaneByLane.Width<T>() : 1;
        for (int i = 0; i < K.Stages; i++)
        {
            Workspace<K, T, L>.Lane(blocks + i / width * Block<K>.Size, attitude.Input[..K.Lifted], i % width);
            Workspace<K, T, L>.Lane(constants, attitude.Input.Slice(K.Lifted, K.LiftConstants));
            attitude.SetStage(i, table[GaussTableau.Nodes + i], table[GaussTableau.Weights + i]);
        }

        return attitude.TurnThroughStages(K.Stages, new ReadOnlySpan<double>(table + GaussTableau.Mixing, 64));
    }
}
