using System.Runtime.CompilerServices;
using HJ.CompilerServices;
using HJ.Lanes;
using HJ.Memory;

namespace HJ.Schemes;

/// <summary>A block for each stage, which leaves the lanes to the members of an ensemble or to derivatives.</summary>
internal readonly unsafe struct StagesInTurn<K, T, L> : IStages<K, T, L>
    where K : struct, IStageKernel
    where T : unmanaged
    where L : struct, IRunLanes<T>
{
    public static bool IsJoint => false;

    public static int Blocks => K.Stages;

    [MethodImpl(Hot.Inline)]
    public static T Column(double* column, int block) => L.Constant(column[block]);

    /// <summary>Gauss's nodes are symmetric, so sums and differences of mirrored slopes give two stages for the work of one.</summary>
    [MethodImpl(Hot.Inline)]
    public static T Mix(StageMemory<K, T, L> memory, int from, int to, T error, Measure measure) =>
        K.IsNewtonian ? MixTwice(memory, measure) : MixOnce(memory, from, to, error, measure);

    [MethodImpl(Hot.Method)]
    public static void Continue(StageMemory<K, T, L> memory)
    {
        double* tableau = memory.Tableau;
        nint apart = memory.SlopeStride;
        for (nint i = 0; i < memory.Unknowns; i++)
        {
            T* slope = memory.Solved.Address + i, stage = memory.Values.Address + i;
            T l0 = At(slope, apart, 0), l1 = At(slope, apart, 1), l2 = At(slope, apart, 2), l3 = At(slope, apart, 3);
            T l4 = At(slope, apart, 4), l5 = At(slope, apart, 5), l6 = At(slope, apart, 6), l7 = At(slope, apart, 7);
            T start = memory.Start[i], p = K.IsNewtonian ? memory.Momenta[i] : default, k = K.IsNewtonian ? memory.Factors[i] : default;
            for (double* row = tableau; row < tableau + K.Stages; row++, stage += memory.ValueStride)
            {
                double* c = row + (K.IsNewtonian ? GaussTableau.ContinuationTwice : GaussTableau.Continuation);
                T sum = K.IsNewtonian ? L.Mul(p, L.Broadcast(in row[GaussTableau.ExactNodes])) : start;
                sum = Term(c, 3, l3, Term(c, 2, l2, Term(c, 1, l1, Term(c, 0, l0, sum))));
                sum = Term(c, 7, l7, Term(c, 6, l6, Term(c, 5, l5, Term(c, 4, l4, sum))));
                *stage = K.IsNewtonian ? L.Fma(k, sum, start) : sum;
            }
        }
    }

    [MethodImpl(Hot.Inline)]
    public static T Total(StageMemory<K, T, L> memory, Part<T> slopes, nint unknown)
    {
        T* slope = slopes.Address + unknown;
        nint apart = memory.SlopeStride;
        return Add(Mirror(slope, apart, 0, out _), Mirror(slope, apart, 1, out _), Mirror(slope, apart, 2, out _), Mirror(slope, apart, 3, out _));
    }

    [MethodImpl(Hot.Inline)]
    public static T Moment(StageMemory<K, T, L> memory, Part<T> slopes, nint unknown)
    {
        T* slope = slopes.Address + unknown;
        nint apart = memory.SlopeStride;
        Mirror(slope, apart, 0, out T m0);
        Mirror(slope, apart, 1, out T m1);
        Mirror(slope, apart, 2, out T m2);
        Mirror(slope, apart, 3, out T m3);
        return Row(memory.Tableau + GaussTableau.Centred, m0, m1, m2, m3);
    }

    [MethodImpl(Hot.Inline)]
    public static T At(Part<T> blocks, nint apart, nint index, int j) => blocks[index + j * apart];

    [MethodImpl(Hot.Method)]
    public static void Transform(StageMemory<K, T, L> memory, double* matrix, Part<T> result)
    {
        nint apart = memory.SlopeStride;
        for (nint i = 0; i < memory.Unknowns; i++)
        {
            T* slope = memory.Solved.Address + i, entry = result.Address + i;
            T l0 = At(slope, apart, 0), l1 = At(slope, apart, 1), l2 = At(slope, apart, 2), l3 = At(slope, apart, 3);
            T l4 = At(slope, apart, 4), l5 = At(slope, apart, 5), l6 = At(slope, apart, 6), l7 = At(slope, apart, 7);
            for (double* row = matrix; row < matrix + K.Stages; row++, entry += apart)
            {
                T sum = Term(row, 3, l3, Term(row, 2, l2, Term(row, 1, l1, L.Mul(l0, L.Broadcast(in *row)))));
                *entry = Term(row, 7, l7, Term(row, 6, l6, Term(row, 5, l5, Term(row, 4, l4, sum))));
            }
        }
    }

    [MethodImpl(Hot.Method)]
    private static T MixOnce(StageMemory<K, T, L> memory, int from, int to, T error, Measure measure)
    {
        double* e = memory.Tableau + GaussTableau.Even;
        T e00 = L.Broadcast(in e[0]), e01 = L.Broadcast(in e[1]), e02 = L.Broadcast(in e[2]), e03 = L.Broadcast(in e[3]);
        T e10 = L.Broadcast(in e[4]), e11 = L.Broadcast(in e[5]), e12 = L.Broadcast(in e[6]), e13 = L.Broadcast(in e[7]);
        T e20 = L.Broadcast(in e[8]), e21 = L.Broadcast(in e[9]), e22 = L.Broadcast(in e[10]), e23 = L.Broadcast(in e[11]);
        T e30 = L.Broadcast(in e[12]), e31 = L.Broadcast(in e[13]), e32 = L.Broadcast(in e[14]), e33 = L.Broadcast(in e[15]);
        Part<T> values = memory.Values, slopes = memory.Slopes, y = memory.Start, offset = memory.Offset;
        nint apart = memory.SlopeStride, stride = memory.ValueStride;
        for (nint i = from; i < to; i++)
        {
            T* stage = values.Address + i, slope = slopes.Address + i;
            T p0 = Mirror(slope, apart, 0, out T m0), p1 = Mirror(slope, apart, 1, out T m1);
            T p2 = Mirror(slope, apart, 2, out T m2), p3 = Mirror(slope, apart, 3, out T m3);
            T start = y[i], middle = L.Fma(Add(p0, p1, p2, p3), L.Constant(0.5), offset[i]), change = default, size = start;
            Store(stage, stride, 0, start, start, Less(middle, e00, m0, e10, m1, e20, m2, e30, m3), Dot(e00, p0, e01, p1, e02, p2, e03, p3), ref change, ref size);
            Store(stage, stride, 1, start, start, Less(middle, e01, m0, e11, m1, e21, m2, e31, m3), Dot(e10, p0, e11, p1, e12, p2, e13, p3), ref change, ref size);
            Store(stage, stride, 2, start, start, Less(middle, e02, m0, e12, m1, e22, m2, e32, m3), Dot(e20, p0, e21, p1, e22, p2, e23, p3), ref change, ref size);
            Store(stage, stride, 3, start, start, Less(middle, e03, m0, e13, m1, e23, m2, e33, m3), Dot(e30, p0, e31, p1, e32, p2, e33, p3), ref change, ref size);
            if (measure == Measure.ErrorAndCorrections)
            {
                memory.Corrections[i] = change;
            }

            error = L.Larger(error, L.Ratio(change, size));
        }

        return error;
    }

    /// <summary>c_i p + Σ η_ij L_j = (p − Σ d_j L_j)/2 + d_i·(p + Σ L_j/2) + Σ S_ij L_j, where S is symmetric; all times γ.</summary>
    [MethodImpl(Hot.Method)]
    private static T MixTwice(StageMemory<K, T, L> memory, Measure measure)
    {
        double* e = memory.Tableau + GaussTableau.EvenTwice, o = memory.Tableau + GaussTableau.OddTwice, d = memory.Tableau + GaussTableau.Centred;
        T e00 = L.Broadcast(in e[0]), e01 = L.Broadcast(in e[1]), e02 = L.Broadcast(in e[2]), e03 = L.Broadcast(in e[3]);
        T e11 = L.Broadcast(in e[5]), e12 = L.Broadcast(in e[6]), e13 = L.Broadcast(in e[7]);
        T e22 = L.Broadcast(in e[10]), e23 = L.Broadcast(in e[11]), e33 = L.Broadcast(in e[15]);
        T d0 = L.Broadcast(in d[0]), d1 = L.Broadcast(in d[1]), d2 = L.Broadcast(in d[2]), d3 = L.Broadcast(in d[3]), error = default;
        Part<T> values = memory.Values, slopes = memory.Slopes, offset = memory.Offset;
        Part<T> positions = memory.Start, momenta = memory.Momenta, factors = memory.Factors, inverseFactors = memory.InverseFactors;
        nint apart = memory.SlopeStride, stride = memory.ValueStride;
        for (nint i = 0; i < memory.Unknowns; i++)
        {
            T* stage = values.Address + i, slope = slopes.Address + i;
            T p0 = Mirror(slope, apart, 0, out T m0), p1 = Mirror(slope, apart, 1, out T m1);
            T p2 = Mirror(slope, apart, 2, out T m2), p3 = Mirror(slope, apart, 3, out T m3);
            T p = momenta[i], middle = L.Fma(Add(p0, p1, p2, p3), L.Constant(0.5), p);
            T lever = Less(L.Mul(p, L.Constant(GaussTableau.Gamma)), d0, m0, d1, m1, d2, m2, d3, m3);
            T common = L.Fma(lever, L.Constant(0.5), L.Mul(offset[i], inverseFactors[i]));
            T start = positions[i], k = factors[i], change = default, size = start;
            Store(stage, stride, 0, start, k, L.Add(common, Dot(e00, p0, e01, p1, e02, p2, e03, p3)), L.Fma(d0, middle, Row(o, m0, m1, m2, m3)), ref change, ref size);
            Store(stage, stride, 1, start, k, L.Add(common, Dot(e01, p0, e11, p1, e12, p2, e13, p3)), L.Fma(d1, middle, Row(o + 4, m0, m1, m2, m3)), ref change, ref size);
            Store(stage, stride, 2, start, k, L.Add(common, Dot(e02, p0, e12, p1, e22, p2, e23, p3)), L.Fma(d2, middle, Row(o + 8, m0, m1, m2, m3)), ref change, ref size);
            Store(stage, stride, 3, start, k, L.Add(common, Dot(e03, p0, e13, p1, e23, p2, e33, p3)), L.Fma(d3, middle, Row(o + 12, m0, m1, m2, m3)), ref change, ref size);
            if (measure == Measure.ErrorAndCorrections)
            {
                memory.Corrections[i] = change;
            }

            error = L.Larger(error, L.Ratio(change, size));
        }

        return error;
    }

    [MethodImpl(Hot.Inline)]
    private static T Row(double* c, T b0, T b1, T b2, T b3)
    {
        T sum = L.Mul(b0, L.Broadcast(in c[0]));
        sum = K.Stages > 2 ? L.Fma(b1, L.Broadcast(in c[1]), sum) : sum;
        sum = K.Stages > 4 ? L.Fma(b2, L.Broadcast(in c[2]), sum) : sum;
        return K.Stages > 6 ? L.Fma(b3, L.Broadcast(in c[3]), sum) : sum;
    }

    [MethodImpl(Hot.Inline)]
    private static T Add(T a, T b, T c, T d) => K.Stages > 6 ? L.Add(L.Add(a, b), L.Add(c, d)) : K.Stages > 4 ? L.Add(L.Add(a, b), c) : K.Stages > 2 ? L.Add(a, b) : a;

    [MethodImpl(Hot.Inline)]
    private static T Dot(T a0, T b0, T a1, T b1, T a2, T b2, T a3, T b3)
    {
        T sum = L.Mul(a0, b0);
        sum = K.Stages > 2 ? L.Fma(a1, b1, sum) : sum;
        sum = K.Stages > 4 ? L.Fma(a2, b2, sum) : sum;
        return K.Stages > 6 ? L.Fma(a3, b3, sum) : sum;
    }

    /// <summary>sum − Σ a_j b_j.</summary>
    [MethodImpl(Hot.Inline)]
    private static T Less(T sum, T a0, T b0, T a1, T b1, T a2, T b2, T a3, T b3)
    {
        sum = L.Fnma(a0, b0, sum);
        sum = K.Stages > 2 ? L.Fnma(a1, b1, sum) : sum;
        sum = K.Stages > 4 ? L.Fnma(a2, b2, sum) : sum;
        return K.Stages > 6 ? L.Fnma(a3, b3, sum) : sum;
    }

    /// <summary>Stores a stage and its mirror image. Errors grow along the step, so the last stage and an inner one speak for all.</summary>
    [MethodImpl(Hot.Inline)]
    private static void Store(T* stage, nint stride, int row, T start, T k, T centre, T spread, ref T change, ref T size)
    {
        if (2 * row < K.Stages)
        {
            T early = K.IsNewtonian ? L.Fma(k, L.Add(centre, spread), start) : L.Add(start, L.Add(centre, spread));
            T late = K.IsNewtonian ? L.Fma(k, L.Sub(centre, spread), start) : L.Add(start, L.Sub(centre, spread));
            if (row == 0)
            {
                (change, size) = (L.Sub(late, stage[(K.Stages - 1) * stride]), L.Larger(size, late));
            }

            if (row == (K.Stages - 1) / 2)
            {
                (change, size) = (L.Larger(change, L.Sub(early, stage[row * stride])), L.Larger(size, early));
            }

            stage[row * stride] = early;
            stage[(K.Stages - 1 - row) * stride] = late;
        }
    }

    [MethodImpl(Hot.Inline)]
    private static T Term(double* row, int j, T slope, T sum) => j < K.Stages ? L.Fma(slope, L.Broadcast(in row[8 * j]), sum) : sum;

    [MethodImpl(Hot.Inline)]
    private static T At(T* slope, nint apart, int j) => j < K.Stages ? slope[j * apart] : default;

    /// <summary>The sum of the slopes of a stage and its mirror image, with their difference.</summary>
    [MethodImpl(Hot.Inline)]
    private static T Mirror(T* slope, nint apart, int j, out T difference)
    {
        if (2 * j + 1 >= K.Stages)
        {
            difference = default;
            return 2 * j < K.Stages ? At(slope, apart, j) : default;
        }

        T early = slope[j * apart], late = slope[(K.Stages - 1 - j) * apart];
        difference = L.Sub(early, late);
        return L.Add(early, late);
    }
}
