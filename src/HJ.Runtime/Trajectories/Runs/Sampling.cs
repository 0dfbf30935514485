using System.Runtime.CompilerServices;
using HJ.Lanes;
using HJ.Running;
using HJ.Schemes;
using static System.FormattableString;

namespace HJ.Trajectories;

/// <summary>One run that keeps states: it walks a course, and lists the samples and the crossings in the order of the run.</summary>
internal sealed class Sampling
{
    // Zeros that are this near, in proportion, are those of one surface.
    private const double Simultaneous = 1e-12;

    // Impacts of one event that are fewer last bits of the clock apart can no longer be told apart.
    private const double LeastGap = 8 * Thresholds.Ulp;

    private const double ProgressStep = 0.01;

    private readonly RunPlan plan;
    private readonly CancellationToken cancellation;
    private readonly EventTracker[] trackers;
    private readonly List<Occurrence> occurrences = [];
    private readonly List<Sample> due = [];
    private double reported;
    private int nextTime;
    private Sample? stop;
    private Exception? failure;

    public Sampling(RunPlan plan, CancellationToken cancellation)
    {
        (this.plan, this.cancellation, Course) = (plan, cancellation, Course.Of(plan));
        trackers = [.. plan.Events.Select(each => new EventTracker(each, Course))];
    }

    public Course Course { get; }

    public Sample End => stop ?? new(Course.Time, [.. Course.Now]);

    /// <summary>Whether the run ended because an event's function or impact gave no number.</summary>
    public bool HasUndefinedEvent => failure is InvalidOperationException;

    public IEnumerable<Sample> Samples()
    {
        AddSamplesAtPresent();
        BeginTrackers(arrival: null, happened: []);
        while (true)
        {
            foreach (Sample sample in due)
            {
                yield return sample;
            }

            if (failure is not null)
            {
                throw failure;
            }

            if (stop is not null || Course.IsOver)
            {
                break;
            }

            due.Clear();
            Move();
            Gather();
        }

        if (stop is null)
        {
            plan.Progress?.Report(1);
        }
    }

    /// <summary>Takes steps until one has a sample or an occurrence.</summary>
    [MethodImpl(Hot.Method)]
    private void Move()
    {
        long every = plan.Times is null ? plan.Every : long.MaxValue;
        long target = Course.Steps + Math.Min(every - Course.Steps % every, long.MaxValue - Course.Steps);
        double time = nextTime < plan.Times?.Count ? plan.Times[nextTime] : plan.Direction * double.PositiveInfinity;
        occurrences.Clear();
        do
        {
            Poll();
            if (trackers.Length == 0 && target - Course.Steps > 1)
            {
                Course.Skip(target - Course.Steps, time);
            }

            Course.Step();
            foreach (EventTracker tracker in trackers)
            {
                tracker.Scan(occurrences);
            }
        }
        while (occurrences.Count == 0 && Course.Steps < target && !Course.IsOver && plan.Direction * (time - Course.Time) > 0);
    }

    [MethodImpl(Hot.Inline)]
    private void Poll()
    {
        cancellation.ThrowIfCancellationRequested();
        if (plan.Progress is not null && (Course.Time - plan.From) / (plan.To - plan.From) is var done && done - reported > ProgressStep)
        {
            plan.Progress.Report(reported = done);
        }
    }

    /// <summary>Lists what falls in the last step, up to the first occurrence that ends it.</summary>
    private void Gather()
    {
        Occurrence[] inOrder = occurrences.Count == 0 ? [] : [.. occurrences.OrderBy(each => each.Fraction)];
        int first = Array.FindIndex(inOrder, each => each.IsTerminal);
        if (first >= 0 || Course.IsOver)
        {
            Course.Confirm(withLastStep: first < 0);
        }

        foreach (Occurrence crossing in first < 0 ? inOrder : inOrder.AsSpan(0, first))
        {
            AddTimesUpTo(Course.TimeAt(crossing.Fraction));
            if (crossing.Fraction == 1 && first < 0)
            {
                AddStepOnce();
            }

            due.Add(new(Course.TimeAt(crossing.Fraction), [.. Course.At(crossing.Fraction)], crossing.Tracker.Event));
        }

        if (first < 0)
        {
            AddSamplesAtPresent();
        }
        else
        {
            EndStepAt(inOrder[first], inOrder);
        }
    }

    private void EndStepAt(Occurrence terminal, Occurrence[] all)
    {
        double time = Course.TimeAt(terminal.Fraction);
        AddTimesUpTo(time);
        double[] arrival = [.. Course.At(terminal.Fraction)];
        EventTracker[] happened = terminal.What == Happening.Crossing ? Together(terminal, all) : [];
        EventTracker? piledUp = terminal.What == Happening.PileUp ? terminal.Tracker
            : Array.Find(happened, tracker => Math.Abs(time - tracker.LastImpact) <= LeastGap * Math.Abs(time));
        if (piledUp is not null || terminal.What == Happening.Undefined)
        {
            stop = new(time, arrival);
            failure = piledUp is null ? NotANumber(time) : PileUp(piledUp, arrival, time);
            return;
        }

        due.AddRange(happened.Select(tracker => new Sample(time, [.. arrival], tracker.Event)));
        double[] after = [.. arrival];
        Array.ForEach(happened, tracker => tracker.Event.Impact?.Invoke(after, time));
        if (Require.FirstNotFinite(after) is var i and >= 0)
        {
            stop = new(time, arrival);
            failure = new InvalidOperationException(Invariant($"An impact at t = {time} set {plan.Engine.Info.Coordinates[i]} to {after[i]}."));
        }
        else if (Array.Find(happened, tracker => tracker.Event.Stops) is { } stopping)
        {
            stop = new(time, after, stopping.Event);
        }
        else
        {
            Course.Restart(terminal.Fraction, after);
            AddSamplesAtPresent();
            BeginTrackers(arrival, happened);
        }
    }

    /// <summary>The events that happen with a terminal one, itself among them. Those that stop the run come last.</summary>
    private EventTracker[] Together(Occurrence terminal, Occurrence[] all)
    {
        bool Happens(EventTracker tracker)
        {
            Occurrence[] own = Array.FindAll(all, each => each.Tracker == tracker && each.What == Happening.Crossing);
            Occurrence[] notYetListed = Array.FindAll(own, each => Array.IndexOf(all, each) >= Array.IndexOf(all, terminal));
            return own.Length == 0 ? tracker.IsDueAt(terminal.Fraction)
                : notYetListed is [var next, ..] && (next.Fraction <= terminal.Fraction * (1 + Simultaneous) || tracker.IsOnSurfaceAt(terminal.Fraction));
        }

        return [.. trackers.Where(Happens).OrderBy(tracker => tracker.Event.Stops)];
    }

    private void BeginTrackers(double[]? arrival, EventTracker[] happened)
    {
        foreach (EventTracker tracker in trackers)
        {
            if (!tracker.Begin(arrival, happened.Contains(tracker)))
            {
                failure = NotANumber(Course.Time);
            }
        }
    }

    private void AddSamplesAtPresent()
    {
        AddTimesUpTo(Course.IsOver ? plan.Direction * double.MaxValue : Course.Time);
        AddStepOnce();
    }

    private void AddStepOnce()
    {
        bool isKept = plan.Every == 1 || Course.IsOver || (Course.EndsCountedStep && Course.Steps % plan.Every == 0);
        if (plan.Times is null && isKept && !due.Exists(sample => sample.Event is null))
        {
            due.Add(new(Course.Time, [.. Course.Now]));
        }
    }

    private void AddTimesUpTo(double last)
    {
        for (; nextTime < plan.Times?.Count && plan.Direction * plan.Times[nextTime] <= plan.Direction * last; nextTime++)
        {
            // The last time may pass the end by rounding.
            double time = plan.Times[nextTime];
            bool isPastEnd = plan.Direction * (time - plan.To) > 0;
            due.Add(new(time, [.. isPastEnd ? Course.Now : Course.AtTime(time)]));
        }
    }

    private static InvalidOperationException NotANumber(double t) => new(Invariant($"An event's function is NaN at t = {t}."));

    private ConvergenceException PileUp(EventTracker tracker, double[] x, double time) =>
        new Failure(FailureCause.PileUp, Course.Steps, time) { Coordinates = [.. tracker.Surface.Coordinates(x, time)] }.ToException(plan.Engine.Info);
}
