using System.Runtime.CompilerServices;
using HJ.CompilerServices;
using HJ.Lanes;
using HJ.Running;

namespace HJ.Sums;

/// <summary>Where a term has its share of the sum's memory.</summary>
/// <param name="Kernel">The term.</param>
/// <param name="Parameters">Where its parameters are among the sum's.</param>
/// <param name="Frame">Where its own frame starts in the sum's.</param>
/// <param name="Kept">Where its kept values start.</param>
/// <param name="Variables">For each of its variables, the same one of the sum.</param>
/// <param name="SweepsInTurn">Whether the first part of its field is that of the sum, so that the rest can wait for the second.</param>
internal sealed record Term(TermKernel Kernel, int Parameters, int Frame, int Kept, int[] Variables, bool SweepsInTurn)
{
    /// <summary>Whether the variables of its stages lie in its own order among the sum's, and so need no copy.</summary>
    public bool IsInPlace { get; } = Kernel.IsNewtonian || Variables.Index().All(each => each.Item == each.Index);
}

/// <summary>
/// Lays out the stages of a sum. It is Newtonian if all its terms are. Otherwise a canonical state has its momenta first, so that the
/// positions are swept with the new ones. The frame has the parameters, h and t, each term's frame, and then room to work in.
/// </summary>
internal sealed class SumPlan
{
    /// <summary>The kept values start with the time of the stage, h·b_i, and the slopes that wait for the second part.</summary>
    public const int StageTime = 0, StageWeight = 1, Waiting = 2;

    private readonly object?[] routines = new object?[Enum.GetValues<LaneKind>().Length];

    public SumPlan(Engine[] engines, int[] parameterStarts, int parameterCount)
    {
        TermKernel[] kernels = [.. engines.Select(engine => engine.Adaptive.AsTerm())];
        int n = Dimension = engines[0].Dimension;
        (ParameterCount, IsNewtonian) = (parameterCount, kernels.All(kernel => kernel.IsNewtonian));
        bool isCanonical = engines[0].Info.Kind == AlgebroidKind.Canonical;
        (Unknowns, FirstPart) = (IsNewtonian ? n / 2 : n, isCanonical ? n / 2 : n);

        // The exchange of the two halves is its own inverse.
        Places = [.. Enumerable.Range(0, n).Select(i => isCanonical && !IsNewtonian ? (i + n / 2) % n : i)];
        (int frame, int kept) = (parameterCount + 2, Waiting + Unknowns - FirstPart);
        Terms = new Term[kernels.Length];
        foreach ((int i, TermKernel kernel) in kernels.Index())
        {
            int[] variables = [.. kernel.Places.Select(place => Places[place])];
            bool sweepsInTurn = kernel.FirstPart == FirstPart && variables.Take(FirstPart).All(variable => variable < FirstPart);
            Terms[i] = new(kernel, parameterStarts[i], frame, kept, variables, sweepsInTurn);
            (frame, kept) = (checked(frame + kernel.FrameSize), checked(kept + kernel.KeptSize));
        }

        (Poles, RealPoles) = (kernels.Sum(kernel => kernel.Poles), kernels.Sum(kernel => kernel.RealPoles));
        (Angles, Switches) = (kernels.Sum(kernel => kernel.Angles), kernels.Sum(kernel => kernel.Switches));
        OfLeaves = engines.Any(engine => engine.Info.HasForces) ? -1 : Array.FindIndex(kernels, kernel => kernel.LeafCasimirs > 0);
        LeafCasimirs = OfLeaves < 0 ? 0 : kernels[OfLeaves].LeafCasimirs;

        int room = 2 * n + 2 + Math.Max(LeafCasimirs, Math.Max(Poles + Angles, 2 * Switches));
        (InverseMasses, Input, Output, FrameSize, KeptSize) = (frame, frame + n, frame + n + room, checked(frame + n + 2 * room), kept);
        Families = JoinFamilies();
    }

    public Term[] Terms { get; }

    public bool IsNewtonian { get; }

    public int Dimension { get; }

    /// <summary>The number of variables that have stages.</summary>
    public int Unknowns { get; }

    public int FirstPart { get; }

    public int ParameterCount { get; }

    public int FrameSize { get; }

    public int KeptSize { get; }

    /// <summary>Where the frame has the sum of each 1/m of the Newtonian terms.</summary>
    public int InverseMasses { get; }

    /// <summary>Where it has room for the arguments of a term's routine.</summary>
    public int Input { get; }

    /// <summary>The same for the results.</summary>
    public int Output { get; }

    public int[] Places { get; }

    public int[] Families { get; }

    public int Poles { get; }

    public int RealPoles { get; }

    public int Angles { get; }

    public int Switches { get; }

    /// <summary>The term that puts a state back on its Casimirs, or −1.</summary>
    public int OfLeaves { get; }

    public int LeafCasimirs { get; }

    /// <summary>The routines of each term in one kind of lanes.</summary>
    [MethodImpl(Hot.Inline)]
    public TermRoutines<T>[] In<T, L>()
        where T : unmanaged
        where L : struct, ILanes<T> => Unsafe.As<TermRoutines<T>[]>(routines[(int)LaneChoice.KindOf<L>()] ?? Compile<T, L>());

    private object Compile<T, L>()
        where T : unmanaged
        where L : struct, ILanes<T> => routines[(int)LaneChoice.KindOf<L>()] = Array.ConvertAll(Terms, term => term.Kernel.In<T, L>());

    /// <summary>Two unknowns are of one family if any term says so.</summary>
    private int[] JoinFamilies()
    {
        int[] parents = [.. Enumerable.Range(0, Unknowns)];
        int Root(int i)
        {
            while (parents[i] != i)
            {
                i = parents[i] = parents[parents[i]];
            }

            return i;
        }

        foreach (Term term in Terms)
        {
            // The families of a Newtonian term hold for its positions, and again for its momenta.
            int[] families = term.Kernel.Families;
            Dictionary<(int Half, int Family), int> firsts = [];
            for (int i = 0; i < Unknowns; i++)
            {
                (int, int) key = (i / families.Length, families[i % families.Length]);
                firsts.TryAdd(key, term.Variables[i]);
                parents[Root(term.Variables[i])] = Root(firsts[key]);
            }
        }

        return [.. Enumerable.Range(0, Unknowns).Select(Root)];
    }
}
