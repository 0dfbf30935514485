using HJ.CompilerServices;
using HJ.Schemes;
using static System.FormattableString;

namespace HJ.Sums;

/// <summary>Whether some classes can be added, and what their sum is like.</summary>
internal static class SumDescription
{
    private const int MostOrder = 2 * GaussTableau.MostStages, MostNamesCompared = 1000;

    public static void RequireFit(Engine[] terms)
    {
        foreach (Engine term in terms.Skip(1))
        {
            if (Misfit(terms[0], term) is { } how)
            {
                throw new ArgumentException($"{terms[0].Info.Name} and {term.Info.Name} cannot be added: {how}.", nameof(terms));
            }
        }

        if (terms.Where(term => term.Info.Description.IsLagrangian).ToArray() is [var one, var another, ..])
        {
            throw new ArgumentException(
                $"{one.Info.Name} and {another.Info.Name} are both Lagrangians, and the sum of their energies is not the energy of their sum. Give all but one term as a [Hamiltonian].",
                nameof(terms));
        }
    }

    /// <summary>Gauss's method on the state is a Poisson map only for a constant bracket. With forces no step is one.</summary>
    public static bool FollowsExactFlow(AlgebroidKind kind, bool hasForces) => kind != AlgebroidKind.Canonical && !hasForces;

    /// <summary>The term that has declared the most Casimirs.</summary>
    public static int OfCasimirs(Engine[] terms) => terms.Index().MaxBy(term => term.Item.Info.Casimirs.Count).Index;

    /// <summary>The first term whose bracket has a chart, if any has.</summary>
    public static int OfChart(Engine[] terms) => Math.Max(0, Array.FindIndex(terms, term => !term.Info.Description.HasGeneralBracket));

    public static Description Of(Engine[] terms, int parameters)
    {
        Description[] all = [.. terms.Select(term => term.Info.Description)];
        (Description first, Description casimirs, Description chart) = (all[0], all[OfCasimirs(terms)], all[OfChart(terms)]);
        bool hasForces = all.Any(term => term.HasForces);
        int order = FollowsExactFlow(first.Kind, hasForces) ? MostOrder : Math.Min(MostOrder, all.Max(term => term.Order + term.Order % 2));
        IEnumerable<Description> withOwnBracket = all.Skip(1).Where(term => term.Kind == AlgebroidKind.Custom);
        return new()
        {
            Name = string.Join(" + ", all.Select(term => term.Name)),
            Coordinates = first.Coordinates,
            CoordinateRuns = first.CoordinateRuns,
            Casimirs = casimirs.Casimirs,
            CasimirRuns = casimirs.CasimirRuns,

            // Each term checks its own.
            DerivedParameters = parameters,
            Requirements = string.Join('\n',
                withOwnBracket.Select(term => $"{first.Name} and {term.Name} have different brackets, and cannot be added")),
            Suspects = string.Join('\n', terms.SelectMany(term => term.Info.Suspects)),
            Functions = [.. all.SelectMany(term => term.Functions)],
            HasForces = hasForces,
            IsLagrangian = all.Any(term => term.IsLagrangian),
            SkipsStepCheck = all.All(term => term.SkipsStepCheck),
            HasGeneralBracket = chart.HasGeneralBracket,
            Chart = chart.Chart,
            Kind = first.Kind,
            Group = first.Group,
            Sign = first.Sign,
            Copies = first.Copies,
            Scheme = Scheme.Collocation,
            Order = order,
            IsSymmetric = true,
        };
    }

    private static string? Misfit(Engine first, Engine second)
    {
        (SystemInfo a, SystemInfo b) = (first.Info, second.Info);
        return a.Kind != b.Kind ? $"their brackets are of the kinds {a.Kind} and {b.Kind}"
            : a.Group != b.Group ? $"their groups are {a.Group} and {b.Group}"
            : a.Group is not null && a.Sign != b.Sign ? $"their brackets have the signs {a.Sign} and {b.Sign}"
            : first.Dimension != second.Dimension ? Invariant($"their states have {first.Dimension} and {second.Dimension} coordinates")
            : a.Group is not null && a.Copies != b.Copies ? Invariant($"they have {a.Copies} and {b.Copies} copies of the group")
            : Reordered(a, b) is { } name ? $"they have the coordinate {name} in different places"
            : null;
    }

    /// <summary>Terms may name their coordinates as they like, but the same names in another order are a mistake.</summary>
    private static string? Reordered(SystemInfo a, SystemInfo b)
    {
        (string[] first, string[] second) = ([.. a.Coordinates.Take(MostNamesCompared)], [.. b.Coordinates.Take(MostNamesCompared)]);
        return first.ToHashSet().SetEquals(second) ? first.Where((name, i) => name != second[i]).FirstOrDefault() : null;
    }
}
