using HJ.SourceGen.Diagnostics;
using HJ.SourceGen.Model;
using Microsoft.CodeAnalysis;

namespace HJ.SourceGen.Reading;

/// <summary>Decides whether a class's loops are unrolled or kept. It gives the better reading first, and the other if that may still be needed.</summary>
internal sealed class ReadingChoice(ClassMethods methods, List<Diagnostic> diagnostics, CancellationToken cancellation)
{
    // From about 20 bodies on, kept loops run as fast as unrolled code, and build much faster.
    private const int LeastLoopedDimension = 128;

    private readonly Settings settings = methods.Settings;

    /// <summary>What keeps a class from having its loops kept, as advice; or null.</summary>
    private string? Obstacle => settings switch
    {
        { Purpose: not Purpose.Hamiltonian } => $"A [{settings.Purpose}] needs sizes that are known at compile time; use [Size(n)], or write the Hamiltonian",
        { NamesScheme: true, Scheme: Scheme.Taylor } => "Scheme.Taylor needs sizes that are known at compile time; remove the setting Scheme, which leaves collocation",
        { Chart: not ChartKind.Auto } => "A Chart needs sizes that are known at compile time; remove the setting Chart",
        _ => null,
    };

    public Reading[] Read()
    {
        if (methods.Main.HasRunTimeSize)
        {
            return Obstacle is not { } advice ? [Read(new LoopedReader(methods, cancellation))]
                : throw new DiagnosticException(Diagnostic.Create(Rules.InvalidSetting, methods.Places[Settings.Place], advice));
        }

        Reading? looped = methods.Main.Length >= LeastLoopedDimension ? TryLooped() : null;

        // A class that has Taylor by default keeps it while it can.
        bool isLoopedBetter = looped is { Body.Loops.IsSecondBest: false } && (settings.NamesScheme || looped.Body.Forces.Count > 0);
        if (isLoopedBetter && settings.Scheme != Scheme.Splitting)
        {
            return [looped!];
        }

        try
        {
            Reading unrolled = Read(new UnrolledReader(methods, cancellation));
            return looped is null ? [unrolled] : isLoopedBetter ? [looped, unrolled] : [unrolled, looped];
        }
        catch (Exception error) when (error is DiagnosticException or TooLargeException)
        {
            bool needsLoops = error is DiagnosticException { Diagnostic.Descriptor: var rule } && rule == Rules.NotKnown;
            if ((looped ?? (needsLoops ? TryLooped() : null)) is not { } only)
            {
                throw;
            }

            return [only];
        }
    }

    private Reading? TryLooped()
    {
        try
        {
            BodyReader? reader = Obstacle is null ? new LoopedReader(methods, cancellation) : null;
            Reading? reading = reader?.Read();
            diagnostics.AddRange(reader?.Warnings ?? []);
            return reading;
        }
        catch (Exception error) when (error is DiagnosticException or TooLargeException)
        {
            return null;
        }
    }

    private Reading Read(BodyReader reader)
    {
        try
        {
            return reader.Read();
        }
        finally
        {
            diagnostics.AddRange(reader.Warnings);
        }
    }
}
