using System.Runtime.CompilerServices;
using HJ.CompilerServices;
using HJ.Lanes;
using HJ.Running;
using static System.Runtime.CompilerServices.Unsafe;

namespace HJ.Sums;

/// <summary>The field of a sum at a stage. Each term is given the variables in its own order, and its slopes are added to the sum's.</summary>
internal static class SumField<T, L>
    where T : unmanaged
    where L : struct, ILanes<T>
{
    public static void Prepare(SumPlan plan, ref T frame)
    {
        ref T total = ref Add(ref frame, plan.InverseMasses), own = ref Add(ref frame, plan.Output);
        LoopMath.Clear(ref total, 0, plan.Dimension / 2);
        foreach ((Term term, TermRoutines<T> routines) in plan.Terms.Zip(plan.In<T, L>()))
        {
            Copy(ref Add(ref frame, term.Parameters), ref Add(ref frame, term.Frame), term.Kernel.ParameterCount);
            routines.Prepare(ref Timed(plan, term, ref frame));
            if (term.Kernel.IsNewtonian)
            {
                routines.InverseMasses(ref Add(ref frame, term.Frame), ref own);
                Accumulate(ref own, ref total, plan.Dimension / 2);
            }
        }
    }

    [MethodImpl(Hot.Method)]
    public static void Domain(SumPlan plan, ref T frame, ref T y, ref T isOutside)
    {
        isOutside = default;
        for (int i = 0; i < plan.Terms.Length; i++)
        {
            if (plan.Terms[i] is { Kernel.HasDomain: true } term)
            {
                // The term's field may still need the time of its clock.
                ref T time = ref Add(ref frame, term.Frame + term.Kernel.ParameterCount + 1);
                (T flag, T start, time) = (default(T), time, Add(ref frame, plan.ParameterCount + 1));
                Gather(term, ref y, ref Add(ref frame, plan.Input), plan.Dimension);
                plan.In<T, L>()[i].Domain(ref Add(ref frame, term.Frame), ref Add(ref frame, plan.Input), ref flag);
                (isOutside, time) = (L.Add(isOutside, flag), start);
            }
        }
    }

    [MethodImpl(Hot.Method)]
    public static void Clock(SumPlan plan, ref T frame, ref T kept, ref T node)
    {
        T h = Add(ref frame, plan.ParameterCount), t = Add(ref frame, plan.ParameterCount + 1);
        (Add(ref kept, SumPlan.StageTime), Add(ref kept, SumPlan.StageWeight)) = (L.Fma(node, h, t), L.Mul(Add(ref node, 1), h));
        TermRoutines<T>[] routines = plan.In<T, L>();
        for (int i = 0; i < routines.Length; i++)
        {
            routines[i].Clock(ref Timed(plan, plan.Terms[i], ref frame), ref Add(ref kept, plan.Terms[i].Kept), ref node);
        }
    }

    /// <summary>A term that does not sweep in turn gives all its slopes now, and those of the second part wait.</summary>
    [MethodImpl(Hot.Method)]
    public static void First(SumPlan plan, ref T frame, ref T kept, ref T y, ref T slopes, bool hasHeldCopy)
    {
        int first = plan.FirstPart;
        ref T own = ref Add(ref frame, plan.Output), waiting = ref Add(ref kept, SumPlan.Waiting);
        LoopMath.Clear(ref slopes, 0, first);
        LoopMath.Clear(ref waiting, 0, plan.Unknowns - first);
        TermRoutines<T>[] routines = plan.In<T, L>();
        for (int i = 0; i < routines.Length; i++)
        {
            Term term = plan.Terms[i];
            ref T point = ref hasHeldCopy && term.Kernel.Switches > 0
                ? ref Held(plan, i, ref frame, ref kept, ref y) : ref Arranged(plan, term, ref frame, ref y);
            routines[i].FirstField(ref Add(ref frame, term.Frame), ref Add(ref kept, term.Kept), ref point, ref own);
            if (term.Kernel.IsNewtonian)
            {
                Accumulate(ref own, ref slopes, first);
                continue;
            }

            bool isWhole = !SweepsInTurn(term, hasHeldCopy);
            if (isWhole)
            {
                routines[i].LaterFields(ref Add(ref frame, term.Frame), ref Add(ref kept, term.Kept), ref point, ref own);
            }

            for (int j = 0; j < (isWhole ? plan.Unknowns : first); j++)
            {
                int variable = term.Variables[j];
                ref T total = ref variable < first ? ref Add(ref slopes, variable) : ref Add(ref waiting, variable - first);
                total = L.Add(total, Add(ref own, j));
            }
        }
    }

    /// <summary>The slopes of the positions, after the momenta have moved. All Newtonian terms together give p/m.</summary>
    [MethodImpl(Hot.Method)]
    public static void Second(SumPlan plan, ref T frame, ref T kept, ref T y, ref T slopes, bool hasHeldCopy)
    {
        int first = plan.FirstPart, count = plan.Unknowns - first;
        for (int j = 0; j < count; j++)
        {
            T velocity = L.Mul(Add(ref frame, plan.InverseMasses + j), Add(ref y, j));
            Add(ref slopes, first + j) = L.Fma(Add(ref kept, SumPlan.StageWeight), velocity, Add(ref kept, SumPlan.Waiting + j));
        }

        ref T own = ref Add(ref frame, plan.Output);
        for (int i = 0; count > 0 && i < plan.Terms.Length; i++)
        {
            if (plan.Terms[i] is { Kernel.IsNewtonian: false } term && SweepsInTurn(term, hasHeldCopy))
            {
                ref T point = ref Arranged(plan, term, ref frame, ref y);
                plan.In<T, L>()[i].LaterFields(ref Add(ref frame, term.Frame), ref Add(ref kept, term.Kept), ref point, ref own);
                for (int j = first; j < plan.Unknowns; j++)
                {
                    Add(ref slopes, term.Variables[j]) = L.Add(Add(ref slopes, term.Variables[j]), Add(ref own, j));
                }
            }
        }
    }

    /// <summary>The variables of a stage in a term's order. Those of a Newtonian term are the positions.</summary>
    [MethodImpl(Hot.Inline)]
    public static ref T Arranged(SumPlan plan, Term term, ref T frame, ref T y)
    {
        if (term.IsInPlace)
        {
            return ref Add(ref y, term.Variables[0]);
        }

        Gather(term, ref y, ref Add(ref frame, plan.Input), plan.Dimension);
        return ref Add(ref frame, plan.Input);
    }

    [MethodImpl(Hot.Inline)]
    public static void Gather(Term term, ref T y, ref T arranged, int count)
    {
        int[] variables = term.Variables;
        for (int j = 0; j < count; j++)
        {
            Add(ref arranged, j) = Add(ref y, variables[j]);
        }
    }

    [MethodImpl(Hot.Inline)]
    public static void Copy(ref T source, ref T target, int count)
    {
        for (int j = 0; j < count; j++)
        {
            Add(ref target, j) = Add(ref source, j);
        }
    }

    [MethodImpl(Hot.Inline)]
    public static void Accumulate(ref T source, ref T total, int count)
    {
        for (int j = 0; j < count; j++)
        {
            Add(ref total, j) = L.Add(Add(ref total, j), Add(ref source, j));
        }
    }

    [MethodImpl(Hot.Inline)]
    private static bool SweepsInTurn(Term term, bool hasHeldCopy) => term.SweepsInTurn && !(hasHeldCopy && term.Kernel.Switches > 0);

    /// <summary>A term's frame, with the sum's h and t.</summary>
    [MethodImpl(Hot.Inline)]
    private static ref T Timed(SumPlan plan, Term term, ref T frame)
    {
        Copy(ref Add(ref frame, plan.ParameterCount), ref Add(ref frame, term.Frame + term.Kernel.ParameterCount), 2);
        return ref Add(ref frame, term.Frame);
    }

    /// <summary>
    /// A stage of a fixed step may hop across a kink for ever. A term cannot judge its conditions apart from its point, so it is
    /// given the held copy wherever the stage has left that copy's side.
    /// </summary>
    private static ref T Held(SumPlan plan, int index, ref T frame, ref T kept, ref T y)
    {
        (Term term, TermRoutines<T> routines, int n) = (plan.Terms[index], plan.In<T, L>()[index], plan.Unknowns);
        ref T point = ref Add(ref frame, plan.Input), held = ref Add(ref point, n);
        ref T atPoint = ref Add(ref frame, plan.Output), atHeld = ref Add(ref atPoint, term.Kernel.Switches);
        Gather(term, ref y, ref point, n);
        Gather(term, ref Add(ref y, n), ref held, n);
        routines.Kinks(ref Add(ref frame, term.Frame), ref Add(ref kept, SumPlan.StageTime), ref point, ref atPoint);
        routines.Kinks(ref Add(ref frame, term.Frame), ref Add(ref kept, SumPlan.StageTime), ref held, ref atHeld);

        T hasCrossed = default;
        for (int j = 0; j < term.Kernel.Switches; j++)
        {
            hasCrossed = L.Choose(L.Sub(L.Less(Add(ref atPoint, j), default), L.Less(Add(ref atHeld, j), default)), L.Constant(1), hasCrossed);
        }

        for (int j = 0; j < n; j++)
        {
            Add(ref point, j) = L.Choose(hasCrossed, Add(ref held, j), Add(ref point, j));
        }

        return ref point;
    }
}
