using HJ.SourceGen.Geometry;
using HJ.SourceGen.Geometry.Groups;
using HJ.SourceGen.Model;

namespace HJ.SourceGen.Derivation;

/// <summary>A class that names no scheme gets Taylor, unless it has something that only collocation takes in full.</summary>
internal static class SchemeChoice
{
    public static bool GetsSeriesUnasked(Settings settings, Body body) => !settings.NamesScheme && body.SuitsSeries;

    /// <param name="settings">The class's attributes.</param>
    /// <param name="body">Its model.</param>
    /// <param name="generalBracket">The coordinates whose bracket has no known form, if there are any.</param>
    public static Settings For(Settings settings, Body body, string? generalBracket)
    {
        if (!settings.NamesScheme && (!GetsSeriesUnasked(settings, body) || generalBracket is not null))
        {
            settings = settings with { Scheme = Scheme.Collocation, Order = settings.Order + settings.Order % 2 };
        }

        if (generalBracket is not null && (settings.Scheme != Scheme.Collocation || settings.Purpose == Purpose.GeneratingFunction))
        {
            throw new RefusalException(Reason.UnknownBracket, "Bracket", generalBracket);
        }

        return body.Forces.Count > 0 && settings.Scheme != Scheme.Collocation
            ? throw new RefusalException(Reason.WrongScheme, Settings.Place, settings.Scheme.ToString(), $"cannot take the force {body.Forces[0]}")
            : settings.OrdersOfScheme.Contains(settings.Order) ? settings
            : throw new RefusalException(Reason.InvalidSetting, Settings.Place, $"Scheme.Taylor has orders up to 12; for order {Literals.Of(settings.Order)}, set Scheme = Scheme.Collocation");
    }

    /// <summary>
    /// Where SO3 carries vectors, a long series converges on steps several times longer in the exponential chart than in Cayley's, which
    /// bends even a steady turn. That pays for the dearer maps.
    /// </summary>
    public static ChartKind ChartFor(Settings settings, PhaseSpace space) =>
        settings is { Chart: ChartKind.Auto, Scheme: Scheme.Taylor, Order: > 4, Purpose: not Purpose.GeneratingFunction }
        && space.Blocks.Last().Structure is Semidirect { CarriesVectorsInSpace: true } ? ChartKind.Exponential : settings.Chart;
}
