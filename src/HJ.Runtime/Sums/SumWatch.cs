using System.Runtime.CompilerServices;
using HJ.CompilerServices;
using HJ.Lanes;
using HJ.Running;
using static System.Runtime.CompilerServices.Unsafe;

namespace HJ.Sums;

/// <summary>The singularities, kinks and Casimirs of a sum, which are those of its terms. Each routine is as in <see cref="IAdaptiveKernel"/>.</summary>
internal static class SumWatch<T, L>
    where T : unmanaged
    where L : struct, ILanes<T>
{
    [MethodImpl(Hot.Method)]
    public static void Watch(SumPlan plan, ref T frame, ref T time, ref T y, ref T values)
    {
        (int real, int complex, int angle) = (0, plan.RealPoles, plan.Poles);
        ref T own = ref Add(ref frame, plan.Output);
        for (int i = 0; i < plan.Terms.Length; i++)
        {
            if (plan.Terms[i] is { Kernel: var kernel } term && kernel.Poles + kernel.Angles > 0)
            {
                ref T point = ref SumField<T, L>.Arranged(plan, term, ref frame, ref y);
                plan.In<T, L>()[i].Watch(ref Add(ref frame, term.Frame), ref time, ref point, ref own);
                Append(ref own, kernel.RealPoles, ref values, ref real);
                Append(ref Add(ref own, kernel.RealPoles), kernel.Poles - kernel.RealPoles, ref values, ref complex);
                Append(ref Add(ref own, kernel.Poles), kernel.Angles, ref values, ref angle);
            }
        }
    }

    [MethodImpl(Hot.Method)]
    public static void Kinks(SumPlan plan, ref T frame, ref T time, ref T y, ref T values)
    {
        for (int i = 0, next = 0; i < plan.Terms.Length; next += plan.Terms[i++].Kernel.Switches)
        {
            if (plan.Terms[i] is { Kernel.Switches: > 0 } term)
            {
                ref T point = ref SumField<T, L>.Arranged(plan, term, ref frame, ref y);
                plan.In<T, L>()[i].Kinks(ref Add(ref frame, term.Frame), ref time, ref point, ref Add(ref values, next));
            }
        }
    }

    [MethodImpl(Hot.Method)]
    public static void Survey(SumPlan plan, ref T frame, ref T otherPoint, ref T y, ref T changes)
    {
        const int Times = 2;
        ref T own = ref Add(ref frame, plan.Output), other = ref Add(ref frame, plan.Input + plan.Dimension);
        (changes, Add(ref changes, 1)) = (default, default);
        for (int i = 0; i < plan.Terms.Length; i++)
        {
            if (plan.Terms[i] is { Kernel.Surveys: true } term)
            {
                SumField<T, L>.Copy(ref otherPoint, ref other, Times);
                SumField<T, L>.Gather(term, ref Add(ref otherPoint, Times), ref Add(ref other, Times), plan.Unknowns);
                ref T point = ref SumField<T, L>.Arranged(plan, term, ref frame, ref y);
                plan.In<T, L>()[i].Survey(ref Add(ref frame, term.Frame), ref other, ref point, ref own);
                (changes, Add(ref changes, 1)) = (L.Larger(changes, own), L.Larger(Add(ref changes, 1), Add(ref own, 1)));
            }
        }
    }

    public static void Walls(SumPlan plan, ref T frame, ref T time, ref T y, ref T count)
    {
        count = default;
        for (int i = 0; i < plan.Terms.Length; i++)
        {
            if (plan.Terms[i] is { Kernel.HasWalls: true } term)
            {
                T own = default;
                ref T point = ref SumField<T, L>.Arranged(plan, term, ref frame, ref y);
                plan.In<T, L>()[i].Walls(ref Add(ref frame, term.Frame), ref time, ref point, ref own);
                count = L.Add(count, own);
            }
        }
    }

    /// <summary>All terms have one bracket, so any that knows its Casimirs speaks for the sum.</summary>
    public static void Leaf(SumPlan plan, ref T frame, ref T ySizesAndTargets, ref T correctionAndCasimirs)
    {
        (Term term, TermRoutines<T> routines, int n) = (plan.Terms[plan.OfLeaves], plan.In<T, L>()[plan.OfLeaves], plan.Dimension);
        ref T input = ref Add(ref frame, plan.Input), output = ref Add(ref frame, plan.Output);
        SumField<T, L>.Gather(term, ref ySizesAndTargets, ref input, n);
        SumField<T, L>.Gather(term, ref Add(ref ySizesAndTargets, n), ref Add(ref input, n), n);
        SumField<T, L>.Copy(ref Add(ref ySizesAndTargets, 2 * n), ref Add(ref input, 2 * n), plan.LeafCasimirs);
        routines.Leaf(ref Add(ref frame, term.Frame), ref input, ref output);
        for (int j = 0; j < n + plan.LeafCasimirs; j++)
        {
            Add(ref correctionAndCasimirs, j < n ? term.Variables[j] : j) = Add(ref output, j);
        }
    }

    [MethodImpl(Hot.Inline)]
    private static void Append(ref T source, int count, ref T values, ref int next)
    {
        SumField<T, L>.Copy(ref source, ref Add(ref values, next), count);
        next += count;
    }
}
