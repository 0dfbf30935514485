using HJ.CompilerServices;

namespace HJ.Running;

/// <summary>Has an instance make its <see cref="DryRun"/>. That runs the user's own code, which may throw.</summary>
internal static class DryRuns
{
    /// <summary>Tests the indices of a new layout, and gives it its records.</summary>
    public static Layout Complete<TSystem>(TSystem system, Layout tables, LayoutCheck tests)
        where TSystem : IGenerated
    {
        DryRun run = DryRun.Begin(tables, tests);
        try
        {
            system.RecordWholes(run);
        }
        catch (Exception error) when (IsFromLoop(error))
        {
            throw Refusal(tables, error);
        }

        var layout = new Layout(tables, run);
        run.End();
        return layout;
    }

    /// <summary>The records without the tests, or null if the run fails. The tests will then say why.</summary>
    public static DryRun? TryWholes<TSystem>(TSystem system, Layout tables)
        where TSystem : IGenerated
    {
        DryRun run = DryRun.Begin(tables, check: null);
        try
        {
            system.RecordWholes(run);
            return run;
        }
        catch (Exception error) when (LayoutKey.IsMissing(error))
        {
            return null;
        }
    }

    public static void WriteReals<TSystem>(TSystem system, Layout layout, Span<double> parameters)
        where TSystem : IGenerated
    {
        DryRun run = DryRun.Begin(layout, check: null);
        try
        {
            system.RecordReals(run, parameters);
        }
        catch (Exception error) when (IsFromLoop(error))
        {
            throw Refusal(layout, error);
        }

        run.End();
    }

    /// <summary>An ArgumentException, as from a test, names its cause already.</summary>
    private static bool IsFromLoop(Exception error) => LayoutKey.IsMissing(error) && error.GetType() != typeof(ArgumentException);

    private static ArgumentException Refusal(Layout layout, Exception error) =>
        new($"In {layout.Shape.Name}{layout.SizesText}, a loop throws {error.GetType().Name} whatever the state: {error.Message}", error);
}
