using HJ.SourceGen.Algebra;
using HJ.SourceGen.Model;

namespace HJ.SourceGen.Geometry;

/// <summary>Cuts a state of run-time length into positions, momenta, and the vectors and momenta of a group's copies.</summary>
internal sealed class StateCut
{
    private readonly StateMap map;
    private readonly List<(Expr Holds, string Demand)> requirements = [];

    public StateCut(Settings settings, StateMap map)
    {
        this.map = map;
        bool hasCopiesAtRunTime = settings.Group is not null && !(settings.Kind == AlgebroidKind.LieAlgebra ? map.Dimension : map.Lengths.Last()).IsConstant;
        if (hasCopiesAtRunTime && settings.Copies != 1)
        {
            throw new RefusalException(Reason.InvalidSetting, Settings.Place, "Remove Copies: the number of copies follows the size of the momenta");
        }

        Expr momenta = !hasCopiesAtRunTime ? settings.MomentaLength : settings.Kind == AlgebroidKind.LieAlgebra ? map.Dimension : map.Lengths.Last();
        Copies = settings.Group is null ? 0 : Wholes.Divide(momenta, settings.GroupDimension);
        int spansBefore = SpansBeforeMomenta = hasCopiesAtRunTime && settings.Kind != AlgebroidKind.LieAlgebra
            ? map.Spans.Count - 1 : SpansBefore(momenta);
        MomentaStart = spansBefore > 0 ? Wholes.Total(map.Lengths.Take(spansBefore)) : Wholes.Subtract(map.Dimension, momenta);
        Require(Wholes.Multiply(settings.GroupDimension, Copies), momenta, $"{Literals.Of(settings.GroupDimension)} components of m for each copy of the group");
        switch (settings.Kind)
        {
            case AlgebroidKind.Canonical or AlgebroidKind.Atiyah:
                FirstMomentum = FindFirstMomentum(spansBefore);
                Half = FirstMomentum is { } first ? map.Stripes[first].Start : Wholes.Divide(MomentaStart, 2);
                Require(Wholes.Multiply(2, Half), MomentaStart, "all positions, then as many momenta");
                break;
            case AlgebroidKind.Action:
                VectorsLength = FindVectorsLength(settings, hasCopiesAtRunTime);
                Require(Wholes.Multiply(VectorsLength, Copies), MomentaStart, "the same vectors for each copy of the group, then the momenta of the copies");
                break;
            case AlgebroidKind.LieAlgebra:
                Require(MomentaStart, 0, $"the {Literals.Of(settings.MomentaLength)} components of m. Copies repeats the group");
                break;
        }

        // An index that is not used stands for the first item, so there must be room for one.
        Expr shortest = settings.Kind == AlgebroidKind.Canonical ? Half : map.Dimension;
        Require(Functions.Less(shortest, settings.Kind == AlgebroidKind.Canonical && FirstMomentum is null ? 1 : map.Stripes.Max(stripe => stripe.Width)), 0, "a state that is not empty");
    }

    /// <summary>The number of canonical pairs.</summary>
    public Expr Half { get; }

    /// <summary>The parameter with which the canonical momenta start, if one is known to.</summary>
    public int? FirstMomentum { get; }

    /// <summary>How many parameters stand before the momenta of the copies, or 0 if none is known to end there.</summary>
    public int SpansBeforeMomenta { get; }

    public Expr Copies { get; }

    /// <summary>The components of the vectors of one copy.</summary>
    public int VectorsLength { get; }

    /// <summary>Where the momenta of the copies start.</summary>
    public Expr MomentaStart { get; }

    /// <summary>What the sizes must meet at run time.</summary>
    public IReadOnlyList<(Expr Holds, string Demand)> Requirements => requirements;

    private void Require(Expr length, Expr expected, string layout)
    {
        Expr holds = length == expected ? 1 : Functions.Equal(length, expected);
        if (holds.IsZero)
        {
            throw Misfit(layout);
        }

        requirements.AddRange(holds.IsConstant ? [] : [(holds, "the sizes must make " + layout)]);
    }

    private RefusalException Misfit(string layout) =>
        new(Reason.WrongDimension, null, map.Dimension.IsConstant ? Literals.Of((long)map.Dimension.Factor) : "the wrong", layout);

    /// <summary>The number of parameters before the last ones, which have so many coordinates; or 0 if none ends there.</summary>
    private int SpansBefore(Expr length) =>
        Enumerable.Range(0, map.Spans.Count + 1).FirstOrDefault(count => Wholes.Total(map.Lengths.Skip(count)) == length);

    /// <summary>Two halves have as many coordinates that are fixed, and as many for each item of their sizes.</summary>
    private int? FindFirstMomentum(int spans)
    {
        (double Fixed, int PerItem) Measure(int from, int to) => (
            Enumerable.Range(from, to - from).Sum(i => map.Lengths[i].IsConstant ? map.Lengths[i].Factor : 0),
            Enumerable.Range(from, to - from).Sum(i => map.Lengths[i].IsConstant ? 0 : map.Stripes[i].Width));
        return Enumerable.Range(0, spans).Skip(1).Where(first => Measure(0, first) == Measure(first, spans)).Select(first => (int?)first).FirstOrDefault();
    }

    /// <summary>Spans of the size of the momenta give their share to each copy. Any other gives one item.</summary>
    private int FindVectorsLength(Settings settings, bool hasCopiesAtRunTime)
    {
        Stripe last = map.Stripes.Last();
        int length = hasCopiesAtRunTime
            ? map.Stripes.Take(map.Stripes.Length - 1).Sum(stripe => stripe.Count == last.Count ? stripe.Width * settings.GroupDimension / last.Width : stripe.Width)
            : MomentaStart.IsConstant ? (int)MomentaStart.Factor / settings.Copies : 0;
        return length > 0 ? length : throw Misfit("a known number of vectors for each copy of the group, then the momenta of the copies as the last parameter");
    }
}
