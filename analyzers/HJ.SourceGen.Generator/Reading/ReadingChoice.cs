using HJ.SourceGen.Algebra;
using HJ.SourceGen.Diagnostics;
using HJ.SourceGen.Model;
using HJ.SourceGen.Reading.Interpretation;
using Microsoft.CodeAnalysis;

namespace HJ.SourceGen.Reading;

/// <summary>How one reading of a class ended: with its result, or with the error that it would be if no other did better.</summary>
/// <param name="Reading">The result.</param>
/// <param name="Error">The error.</param>
/// <param name="Warnings">What it found on the way.</param>
internal sealed record ReadingOutcome(Reading? Reading, Diagnostic? Error, List<Diagnostic> Warnings)
{
    public Obstacle? Obstacle { get; init; }

    /// <summary>Whether it ended at something that a kept loop may do.</summary>
    public bool NeedsLoops => Obstacle is Interpretation.Obstacle.NotKnown or Interpretation.Obstacle.TooLong;
}

/// <summary>Decides from its size whether a class's loops are unrolled or kept. It gives every reading that may serve, the best first.</summary>
internal sealed class ReadingChoice(ClassMethods methods)
{
    // From about 20 bodies on, kept loops run as fast as unrolled code, and build much faster.
    private const int LargeDimension = 128;

    // The same holds beyond so many unrolled operations, whatever the dimension.
    private const int LargeSize = 6000;

    // With more operations than this, most of the energy is in no loop, and is better cut into methods as unrolled code is.
    private const int LargestLooped = 3000;

    private readonly Settings settings = methods.Settings;
    private readonly ArrayDemands demands = new();

    private bool NamesTaylor => settings is { NamesScheme: true, Scheme: Scheme.Taylor };

    /// <summary>What keeps a class from having an array as its state, as advice; or null.</summary>
    private string? AgainstArray => settings switch
    {
        { Purpose: Purpose.GeneratingFunction } => "A [GeneratingFunction] needs sizes that are known at compile time; use [Size(n)]",
        _ when NamesTaylor => "Scheme.Taylor needs sizes that are known at compile time; remove the setting Scheme, which leaves collocation",
        { Chart: not ChartKind.Auto } => "A Chart needs sizes that are known at compile time; remove the setting Chart",
        _ => null,
    };

    /// <summary>One outcome with an error, or some with readings.</summary>
    public ReadingOutcome[] Read()
    {
        if (methods.Main.HasRunTimeSize)
        {
            return AgainstArray is not { } advice ? [Read(Form.StateArray)]
                : [new(null, Diagnostic.Create(Rules.InvalidSetting, methods.Places[Settings.Place], advice), [])];
        }

        if (NamesTaylor)
        {
            return [Read(Form.Unrolled)];
        }

        ReadingOutcome? small = methods.Main.Length < LargeDimension ? Read(Form.Unrolled, LargeSize) : null;
        return small is { NeedsLoops: false } ? [small] : OfLargeOrLooping();
    }

    private ReadingOutcome[] OfLargeOrLooping()
    {
        ReadingOutcome[] kept = WithKeptLoops(), usable = [.. kept.Where(outcome => outcome.Reading is not null)];
        bool isKeptBetter = usable.Length > 0 && IsBetterThanUnrolled(usable[0].Reading!);
        if (isKeptBetter && settings is { Scheme: not Scheme.Splitting, Purpose: not Purpose.Lagrangian })
        {
            return usable;
        }

        ReadingOutcome unrolled = Read(Form.Unrolled, usable.Length > 0 ? Limits.KernelOperations : null);
        if (unrolled.Reading is not null)
        {
            return isKeptBetter ? [usable[0], unrolled, .. usable.Skip(1)] : [unrolled, .. usable];
        }

        // Unrolling stopped at a loop, which was no fault. If the kept one fails elsewhere, that is the cause.
        bool isFaultElsewhere = unrolled.Obstacle == Obstacle.NotKnown && kept[0].Error is { } other
            && !Overlap(other.Location, unrolled.Error!.Location);
        return usable.Length > 0 ? usable : [isFaultElsewhere ? kept[0] : unrolled];
    }

    private static bool Overlap(Location a, Location b) => a.SourceTree == b.SourceTree && a.SourceSpan.OverlapsWith(b.SourceSpan);

    /// <summary>A class that would get the series keeps it while it can, and so does one that names a chart.</summary>
    private bool IsBetterThanUnrolled(Reading kept) =>
        !(!settings.NamesScheme && (kept.Body with { Layout = null }).SuitsSeries) && settings.Chart == ChartKind.Auto
        && kept is { Size: <= LargestLooped, HasInertia: false };

    /// <summary>Symbols let a scheme use all that it can find out about a small state. An array is faster where loops pick from the state.</summary>
    private ReadingOutcome[] WithKeptLoops()
    {
        if (methods.Main.Length >= LargeDimension)
        {
            return [Read(AgainstArray is null ? Form.StateArray : Form.KeptLoops)];
        }

        ReadingOutcome symbols = Read(Form.KeptLoops);
        return symbols.Reading?.PicksFromState != false && AgainstArray is null ? [Read(Form.StateArray), symbols] : [symbols];
    }

    private ReadingOutcome Read(Form form, int? largest = null)
    {
        while (true)
        {
            List<Diagnostic> warnings = [];
            try
            {
                var graph = new Graph(methods.Cancellation) { MostNodes = largest };
                return new(new BodyReader(methods, form, graph, demands, warnings).Read(), null, warnings);
            }
            catch (ReadAgainException)
            {
                // The demands have grown, which each array's can do only a few times.
            }
            catch (DiagnosticException error)
            {
                return new(null, error.Diagnostic, warnings) { Obstacle = (error as ObstacleException)?.Obstacle };
            }
            catch (TooLargeException error)
            {
                return new(null, Diagnostic.Create(Rules.ReadingLimit, methods.Places[""], error.Message), warnings) { Obstacle = Obstacle.TooLong };
            }
        }
    }
}
