using HJ.CompilerServices;
using HJ.Running;
using static System.Runtime.CompilerServices.Unsafe;

namespace HJ.Sums;

/// <summary>The engine of a sum. Its routines run those of its terms, each on a frame of its own after the sum's parameters.</summary>
internal sealed class SumEngine : Engine
{
    private const int MostKept = 8;

    [ThreadStatic]
    private static List<Spares>? spares;

    private readonly Engine[] terms;
    private readonly int ofCasimirs, ofChart;

    private SumEngine(Engine[] terms, int[] starts, SumPlan plan, Description description)
        : base(description, SumMethods.FixedStep(plan, description), SumMethods.Adaptive(plan))
    {
        (this.terms, Terms) = (terms, [.. terms.Zip(starts)]);
        (ofCasimirs, ofChart) = (SumDescription.OfCasimirs(terms), SumDescription.OfChart(terms));
        (Dimension, ParameterCount, HasTime) = (plan.Dimension, plan.ParameterCount, terms.Any(term => term.HasTime));
        PortSize = Math.Max(terms.Max(term => term.PortSize), Info.Suspects.Count);
        FrameSize = checked(ParameterCount + 2 + terms.Max(term => term.FrameSize) + 3 * PortSize);
    }

    internal override Spares Spares
    {
        get
        {
            foreach (Spares own in spares ??= [])
            {
                if (own.Engine == this)
                {
                    return own;
                }
            }

            spares = [new(this), .. spares.Take(MostKept - 1)];
            return spares[0];
        }
    }

    /// <summary>Sums of the same engines share theirs, so that the members of an ensemble can share their lanes.</summary>
    public static Engine Of(Engine[] terms)
    {
        Engine[] known = terms[0].Sums;
        if (Array.Find(known, sum => sum.Terms.Select(term => term.Engine).SequenceEqual(terms)) is { } found)
        {
            return found;
        }

        SumDescription.RequireFit(terms);

        // As in a class, the first parameter numbers the instance whose terms make outside calls.
        int count = terms.Any(term => term.HasCalls) ? 1 : 0;
        int[] starts = [.. terms.Select(term => checked(count += term.ParameterCount) - term.ParameterCount)];
        var engine = new SumEngine(terms, starts, new(terms, starts, count), SumDescription.Of(terms, count));
        terms[0].Sums = [engine, .. known.Take(MostKept - 1)];
        return engine;
    }

    internal override void Run<T, L>(Query query, ref T frame, ref T input, ref T output)
    {
        switch (query)
        {
            case Query.Gradient:
                AddUp<T, L>(query, ref frame, ref input, ref output, Dimension + 1);
                break;
            case Query.Forces:
                AddUp<T, L>(query, ref frame, ref input, ref output, Dimension);
                break;
            case Query.Domain:
                AddUp<T, L>(query, ref frame, ref input, ref output, 1);
                break;
            case Query.Suspects:
                ListSuspects<T, L>(ref frame, ref input, ref output);
                break;
            case Query.Requirements:
                CompareBrackets<T, L>(ref frame, ref output);
                break;
            case Query.Momenta:
                Momenta<T, L>(ref frame, ref input, ref output);
                break;
            default:
                int speaker = query == Query.Casimirs ? ofCasimirs : ofChart;
                RunTerm<T, L>(speaker, query, ref frame, ref input, ref output);
                break;
        }
    }

    /// <summary>One of three ports at the end of the frame.</summary>
    private ref T Port<T>(ref T frame, int number) => ref Add(ref frame, FrameSize - (number + 1) * PortSize);

    private void RunTerm<T, L>(int index, Query query, ref T frame, ref T input, ref T output)
        where T : unmanaged
        where L : struct, ILanes<T>
    {
        ref T own = ref Add(ref frame, ParameterCount + 2);
        SumField<T, L>.Copy(ref Add(ref frame, Terms[index].Start), ref own, terms[index].ParameterCount);
        SumField<T, L>.Copy(ref Add(ref frame, ParameterCount), ref Add(ref own, terms[index].ParameterCount), 2);
        terms[index].Run<T, L>(query, ref own, ref input, ref output);
    }

    private void AddUp<T, L>(Query query, ref T frame, ref T x, ref T total, int count)
        where T : unmanaged
        where L : struct, ILanes<T>
    {
        LoopMath.Clear(ref total, 0, count);
        for (int i = 0; i < terms.Length; i++)
        {
            if (query != Query.Forces || terms[i].Info.HasForces)
            {
                // A class without a domain writes no flag.
                Port(ref frame, 0) = default;
                RunTerm<T, L>(i, query, ref frame, ref x, ref Port(ref frame, 0));
                SumField<T, L>.Accumulate(ref Port(ref frame, 0), ref total, count);
            }
        }
    }

    private void ListSuspects<T, L>(ref T frame, ref T x, ref T values)
        where T : unmanaged
        where L : struct, ILanes<T>
    {
        for (int i = 0, next = 0; i < terms.Length; next += terms[i++].Info.Suspects.Count)
        {
            if (terms[i].Info.Suspects.Count > 0)
            {
                RunTerm<T, L>(i, Query.Suspects, ref frame, ref x, ref Add(ref values, next));
            }
        }
    }

    /// <summary>A custom bracket may have parameters, so Π(x)v of each term is compared with the first's, at a point that is nothing special.</summary>
    private void CompareBrackets<T, L>(ref T frame, ref T differs)
        where T : unmanaged
        where L : struct, ILanes<T>
    {
        const double Rounding = 1e-12;
        ref T xAndV = ref Port(ref frame, 0), first = ref Port(ref frame, 1), other = ref Port(ref frame, 2);
        for (int j = 0; j < 2 * Dimension; j++)
        {
            Add(ref xAndV, j) = L.Constant(0.6 + 0.3 * Math.Sin(j + 1.0));
        }

        RunTerm<T, L>(0, Query.Bracket, ref frame, ref xAndV, ref first);
        for (int i = 1; i < terms.Length; i++)
        {
            RunTerm<T, L>(i, Query.Bracket, ref frame, ref xAndV, ref other);
            (T size, T difference) = (default, default);
            for (int j = 0; j < Dimension; j++)
            {
                (size, difference) = (L.Larger(size, Add(ref first, j)), L.Larger(difference, L.Sub(Add(ref first, j), Add(ref other, j))));
            }

            Add(ref differs, i - 1) = L.Less(L.Mul(size, L.Constant(Rounding)), difference);
        }
    }

    /// <summary>The momenta are those of the Lagrangian, if no other term adds to the velocities.</summary>
    private void Momenta<T, L>(ref T frame, ref T velocities, ref T x)
        where T : unmanaged
        where L : struct, ILanes<T>
    {
        int lagrangian = Array.FindIndex(terms, term => term.Info.Description.IsLagrangian);
        RunTerm<T, L>(lagrangian, Query.Momenta, ref frame, ref velocities, ref x);
        for (int i = 0; i < terms.Length; i++)
        {
            RunTerm<T, L>(i, Query.Gradient, ref frame, ref x, ref Port(ref frame, 0));
            for (int j = VelocityExtensions.FirstMomentum(this); i != lagrangian && j < Dimension; j++)
            {
                if (As<T, double>(ref Add(ref Port(ref frame, 0), j)) is < 0 or > 0)
                {
                    throw new NotSupportedException(
                        $"The momenta of {Info.Name} are not those of its Lagrangian, since {terms[i].Info.Name} depends on them too.");
                }
            }
        }
    }
}
