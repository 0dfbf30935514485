using System.Runtime.CompilerServices;
using HJ.CompilerServices;
using HJ.Lanes;
using HJ.Memory;

namespace HJ.Schemes;

/// <summary>
/// What the estimate of a step's error must excuse, since no step would remove it: slopes that are rounding noise, and
/// coordinates that are rising from exactly 0 like a high power of the time, as the far end of a chain at rest does.
/// </summary>
internal sealed class Allowances<K, T, L, S>(StageMemory<K, T, L> memory, Arena<T> arena)
    where K : struct, IAdaptiveKernel
    where T : unmanaged
    where L : struct, IRunLanes<T>
    where S : struct, IStages<K, T, L>
{
    // Smaller numbers are losing their digits to underflow.
    private const double LeastFloor = 1e-280;

    // A dormant coordinate counts as having this part of the size of the largest in its family.
    private const double ShareOfFamily = 1e-6;

    // It wakes once it grows by less than this in a step, which the order resolves on its own scale.
    private const double DormantGrowth = 4;

    // A tail sums the slopes with weights whose sizes add up to about this.
    private const double NoiseInTail = 4;

    // The bend of a step that covers about one radian.
    private const double LargestBend = 0.2;

    private readonly int[] families = memory.Kernel.Families.ToArray();
    private readonly bool[,] isDormant = new bool[LaneByLane.Width<T>(), memory.Unknowns];
    private readonly double[] sizes = new double[memory.Unknowns];
    private NoiseGauge<K>? gauge;

    public Part<T> Noise { get; } = arena.Take(memory.Unknowns, nameof(Noise));

    public Part<T> Floors { get; } = arena.Take(memory.Unknowns, nameof(Floors));

    /// <summary>The members that have a dormant coordinate.</summary>
    public MemberSet WithDormant { get; private set; }

    /// <summary>The unknowns whose slopes are known: for a Newtonian system, the momenta.</summary>
    private Part<T> Moved => K.IsNewtonian ? memory.Momenta : memory.Start;

    public void Begin(int member)
    {
        WithDormant -= MemberSet.Only(member);
        for (int i = 0; i < memory.Unknowns; i++)
        {
            Set(Noise, i, member, 0);
            Set(Floors, i, member, LeastFloor);
            isDormant[member, i] = Moved.Lane(i, member) == 0;
            WithDormant |= isDormant[member, i] ? MemberSet.Only(member) : MemberSet.None;
        }
    }

    /// <summary>Gives each dormant coordinate its floor for the step on trial.</summary>
    public void RaiseFloors(int member, Part<T> change)
    {
        sizes.AsSpan().Clear();
        for (int i = 0; i < families.Length; i++)
        {
            double size = Math.Max(Math.Abs(Moved.Lane(i, member)), Math.Abs(change.Lane(i, member)));
            sizes[families[i]] = Math.Max(sizes[families[i]], size);
        }

        for (int i = 0; i < families.Length; i++)
        {
            Set(Floors, i, member, isDormant[member, i] ? Math.Max(LeastFloor, ShareOfFamily * sizes[families[i]]) : LeastFloor);
        }
    }

    /// <summary>After a step that was not cut short, wakes the coordinates that have stopped growing fast.</summary>
    public void Wake(int member, Part<T> change)
    {
        bool anyIsLeft = false;
        for (int i = 0; i < families.Length; i++)
        {
            double before = Math.Abs(Moved.Lane(i, member));
            bool isNegligible = before <= Floors.Lane(i, member);
            if (isDormant[member, i] && !isNegligible && Math.Abs(change.Lane(i, member)) < DormantGrowth * before)
            {
                isDormant[member, i] = false;
                Set(Floors, i, member, LeastFloor);
            }

            anyIsLeft |= isDormant[member, i];
        }

        WithDormant -= anyIsLeft ? MemberSet.None : MemberSet.Only(member);
    }

    /// <summary>A tangent is a direction, so each of its components is measured against the largest: on their scales, or without those among the components of its own family.</summary>
    public void FloorTangents(double[]? scales, int[] places)
    {
        int first = memory.Kernel.Variables - memory.Unknowns;
        for (int lane = 1; lane < LaneByLane.Width<T>(); lane++)
        {
            sizes.AsSpan().Clear();
            for (int i = scales is null ? first : 0; i < memory.Kernel.Variables; i++)
            {
                ref double largest = ref sizes[scales is null ? families[i - first] : 0];
                largest = Math.Max(largest, Math.Abs(memory.Start.Lane(i, lane)) / (scales?[places[i]] ?? 1));
            }

            for (int i = 0; i < memory.Unknowns; i++)
            {
                Floors.Lane(i, lane) = Math.Max(LeastFloor, scales is null ? sizes[families[i]] : sizes[0] * scales[places[first + i]]);
            }
        }
    }

    /// <summary>Finds the noise in a member's slopes, as the larger of that at the first stage and at the last.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void MeasureNoise(int member)
    {
        gauge ??= new(memory.Kernel);
        memory.Frame.Values.ReadLane(member, gauge.ParametersStepAndTime);
        ForgetNoise(member);
        foreach (int stage in (ReadOnlySpan<int>)[0, K.Stages - 1])
        {
            for (int i = 0; i < memory.Unknowns; i++)
            {
                T value = S.At(memory.Values, memory.ValueStride, i, stage);
                sizes[i] = LaneByLane.Lane(ref value, member);
            }

            ReadOnlySpan<Rounded> slopes = gauge.Slopes(sizes, node: stage == 0 ? 0 : 1);
            for (int i = 0; i < memory.Unknowns; i++)
            {
                double noise = double.IsFinite(slopes[i].Error) ? NoiseInTail * slopes[i].Error : 0;
                Set(Noise, i, member, Math.Max(Noise.Lane(i, member), noise));
            }
        }
    }

    /// <summary>
    /// Where noise hides the tail, the bend of the slopes still shows how much of an oscillation a step covers. Over a large
    /// part of one, the iteration would magnify that noise.
    /// </summary>
    public double ExcessOfBend(int member)
    {
        double largest = 1e-30;
        for (int i = 0; i < memory.Unknowns; i++)
        {
            (double first, double last, double middle) = (Slope(i, 0, member), Slope(i, K.Stages - 1, member), Slope(i, 3, member) + Slope(i, 4, member));
            double scale = Math.Max(Math.Max(Floors.Lane(i, member), Math.Abs(Moved.Lane(i, member))), Math.Max(Math.Abs(first), Math.Abs(last)));
            largest = Math.Max(largest, (Math.Abs(first + last - middle) - Noise.Lane(i, member)) / scale);
        }

        return Math.Log2(largest / LargestBend) / 3;
    }

    public void ForgetNoise(int member)
    {
        for (int i = 0; i < memory.Unknowns; i++)
        {
            Set(Noise, i, member, 0);
        }
    }

    /// <summary>h·F at a stage.</summary>
    private unsafe double Slope(int unknown, int stage, int member)
    {
        T slope = S.At(memory.Solved, memory.SlopeStride, unknown, stage);
        return LaneByLane.Lane(ref slope, member) / memory.Tableau[GaussTableau.Weights + stage];
    }

    private static void Set(Part<T> part, int index, int member, double value) => part.Slice(index, 1).WriteLane<L>(member, [value], S.IsJoint);
}
