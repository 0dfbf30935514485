using static System.FormattableString;

namespace HJ.Trajectories;

/// <summary>Keeps the samples of one run in memory, and gives whatever ends it early the trajectory so far.</summary>
/// <param name="plan">The run.</param>
/// <param name="isSection">Whether the crossings of its one event are the samples.</param>
/// <param name="cancellation">Stops it.</param>
internal sealed class Collector(RunPlan plan, bool isSection, CancellationToken cancellation)
{
    // Samples of fewer numbers always fit. From there on their rate so far foretells the rest, to within a factor.
    private const int AlwaysFits = 1 << 20;
    private const double Uncertainty = 4;

    private const string Advice = "Keep fewer with RunOptions.Every, Samples or Times, or take them one by one from Stream or SolveStream.";

    private readonly Sampling sampling = new(plan, cancellation);
    private readonly SampleStore samples = new(plan.Start.Length);
    private readonly List<Sample> crossings = [];
    private long nextLook = Math.Max(64, AlwaysFits / (plan.Start.Length + 1));

    /// <summary>A run that an event or a cancellation may end is often given a span that it is not meant to fill.</summary>
    private bool FillsItsSpan => !cancellation.CanBeCanceled && !plan.Events.Any(each => each.Stops);

    public Trajectory Run()
    {
        RequireRoom(plan.Times?.Count ?? (plan.FixedSteps?.Count / plan.Every + 1) ?? 0, margin: 1);
        try
        {
            foreach (Sample sample in sampling.Samples())
            {
                Add(sample);
            }
        }
        catch (ConvergenceException failure)
        {
            throw new RunFailedException(failure, SoFar());
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            throw new RunCanceledException(SoFar(), cancellation);
        }
        catch (InvalidOperationException failure) when (sampling.HasUndefinedEvent)
        {
            throw new EventFailedException(failure.Message, SoFar());
        }
        catch (Exception own) when (own is not OutOfMemoryException && !own.Data.IsReadOnly)
        {
            // The user's own code may have thrown, and its exception must keep its type.
            own.Data[nameof(Trajectory)] = SoFar();
            throw;
        }

        if (plan.Times is null && sampling.End is { Event: not null } stop && samples.TimeOf(samples.Count - 1) != stop.Time)
        {
            samples.Add(stop.Time, stop.State);
        }

        return SoFar();
    }

    private void Add(Sample sample)
    {
        if (sample.Event is not null && !isSection)
        {
            crossings.Add(sample);
            return;
        }

        if (samples.Count >= nextLook)
        {
            LookAhead(sample.Time);
        }

        samples.Add(sample.Time, sample.State);
    }

    /// <summary>A run without a step learns only on the way how many samples it makes.</summary>
    private void LookAhead(double time)
    {
        long capacity = SampleStore.Capacity(samples.Dimension);
        if (samples.Count >= capacity)
        {
            throw new InvalidOperationException(Invariant($"The memory is full at t = {time}, with {samples.Count:N0} samples. They are in Data[\"Trajectory\"]. {Advice}"));
        }

        if (plan is { FixedSteps: null, Times: null, Events: [] } && time != plan.From)
        {
            RequireRoom(samples.Count * ((plan.To - plan.From) / (time - plan.From)), Uncertainty);
        }

        nextLook = Math.Min(2 * nextLook, capacity);
    }

    private void RequireRoom(double count, double margin)
    {
        if (FillsItsSpan && count * (samples.Dimension + 1) > AlwaysFits && count > margin * SampleStore.Capacity(samples.Dimension))
        {
            double gigabytes = count * (samples.Dimension + 1) * sizeof(double) / 1e9;
            throw new ArgumentException(Invariant($"This run would keep about {count:N0} samples, or {gigabytes:N0} GB, which is more than the memory holds. {Advice}"));
        }
    }

    private Trajectory SoFar()
    {
        // A step may turn out to be unsound some time after it was sampled.
        Sample end = sampling.End;
        bool IsPastEnd(double time) => plan.Direction * (time - end.Time) > 0 && end.Time != plan.To;
        int sound = samples.Count;
        while (sound > 0 && IsPastEnd(samples.TimeOf(sound - 1)))
        {
            sound--;
        }

        samples.Trim(sound);
        return new(new(plan.Engine.Info.Coordinates), samples, crossings.Where(crossing => !IsPastEnd(crossing.Time)), end)
        {
            Steps = sampling.Course.Steps,
            RejectedSteps = sampling.Course.RejectedSteps,
            Surface = isSection ? plan.Events[0] : null,
        };
    }
}
