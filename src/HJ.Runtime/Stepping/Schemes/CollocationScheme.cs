using System.Runtime.CompilerServices;
using HJ.CompilerServices;
using HJ.Groups;
using HJ.Lanes;

namespace HJ.Stepping.Schemes;

/// <summary>
/// Gauss collocation in a realisation: variables y with a constant bracket, of which the state is a Poisson
/// function. The stage equations are solved by fixed-point iteration, momenta before positions.
/// </summary>
internal readonly unsafe struct CollocationScheme<K, T, L, S> : IScheme<T>
    where K : struct, IKernel
    where T : unmanaged
    where L : struct, IRunLanes<T>
    where S : struct, IStages<T>
{
    private const int PatienceWithForetold = 16;

    public static int Size => BlocksOffset + S.Blocks * Block<K>.Size;

    public static bool IsJoint => S.IsJoint;

    // y and the constants; two inputs of the clock, and the constants; the next y, and the constants; the carry, the increment and scratch.
    private static int BlocksOffset { [MethodImpl(Hot.Inline)] get => 6 * K.Lifted + 3 * K.LiftConstants + 4 + K.Dimension; }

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
        T* carry = next + n + K.LiftConstants, scratch = carry + 2 * n, blocks = y + BlocksOffset;

        // Only an attitude needs the stages once they are solved. Reusing their memory keeps a large system in the cache.
        T* increment = attitude is null ? blocks : carry + n;
        bool lifts = number == 0 || (K.LiftPeriod > 0 && ((number - 1) & (K.LiftPeriod - 1)) == 0);
        if (lifts)
        {
            Lift(w, number, clock, next, carry);
        }

        if (lifts || K.HasTime)
        {
            Sweeps<K, T, L, S>.Clock(w, table, blocks, clock);
        }

        // A polynomial that foretells too wildly gets a second try from the state itself.
        int unsolved = alive, notFinite = 0;
        for (bool foretell = !lifts; ; foretell = false)
        {
            if (foretell)
            {
                S.Continue(table, blocks, y);
            }
            else
            {
                Sweeps<K, T, L, S>.StartAt(blocks, y);
            }

            unsolved = Solve(w, table, blocks, y, carry, scratch, unsolved | notFinite, foretell);
            for (int i = 0; i < n; i++)
            {
                increment[i] = L.Add(carry[i], S.Total(blocks + (S.IsJoint ? Block<K>.Slopes : Block<K>.Settled) + i));
            }

            notFinite = alive & Workspace<K, T, L>.Propose(y, increment, next, n);
            if (!foretell || (unsolved | notFinite) == 0)
            {
                break;
            }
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
        Workspace<K, T, L>.Copy(y + K.Lifted, clock + 2, K.LiftConstants);
        Workspace<K, T, L>.Copy(y + K.Lifted, next + K.Lifted, K.LiftConstants);
        Workspace<K, T, L>.Clear(carry, K.Lifted);
    }

    /// <summary>Iterates until the open members converge, and returns those that do not.</summary>
    [MethodImpl(Hot.Method)]
    private static int Solve(T* w, double* table, T* blocks, T* y, T* carry, T* correction, int open, bool isForetold)
    {
        T* memory = correction + K.Lifted;
        var convergence = new Convergence<K, T, L>();
        Convergence<K, T, L>.Reset(memory);
        int damped = 0, abandoned = 0;
        for (int iteration = 0; open != 0 && iteration < Convergence<K, T, L>.MostIterations; iteration++)
        {
            Sweeps<K, T, L, S>.Field(Routine.FirstField, w, blocks, iteration);
            T* record = convergence.MayStick(open) ? correction : null;
            T error = S.Mix(table, blocks, y, carry, record, 0, K.FirstPart, default);
            Sweeps<K, T, L, S>.Damp(damped, blocks, 0, K.FirstPart);
            if (K.FirstPart < K.Lifted)
            {
                Sweeps<K, T, L, S>.Field(Routine.SecondField, w, blocks, iteration);
                error = S.Mix(table, blocks, y, carry, record, K.FirstPart, K.Lifted, error);
                Sweeps<K, T, L, S>.Damp(damped, blocks, K.FirstPart, K.Lifted);
            }

            int done = convergence.Judge(Convergence<K, T, L>.Reduce(error, S.IsJoint), open, out int stuck);
            if (stuck != 0)
            {
                done |= Convergence<K, T, L>.JudgeByFamily(stuck, correction, y, blocks + (S.Blocks - 1) * Block<K>.Size, memory, S.IsJoint);
                damped = Sweeps<K, T, L, S>.StartDamping(damped, memory, blocks);
            }

            // A member keeps the slopes of the sweep in which it converged, however long its neighbours take.
            for (int block = 0; !S.IsJoint && done != 0 && block < S.Blocks; block++)
            {
                T* stages = blocks + block * Block<K>.Size;
                Workspace<K, T, L>.Copy(stages + Block<K>.Slopes, stages + Block<K>.Settled, K.Lifted, done);
            }

            open &= ~done;
            if (isForetold && iteration == PatienceWithForetold)
            {
                open &= ~(abandoned = open & convergence.Astray);
            }
        }

        return open | abandoned;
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
