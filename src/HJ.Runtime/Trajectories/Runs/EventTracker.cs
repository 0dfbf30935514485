using System.Runtime.CompilerServices;
using HJ.Lanes;
using HJ.Numerics;

namespace HJ.Trajectories;

internal enum Happening
{
    Crossing,

    /// <summary>The function is NaN from here on.</summary>
    Undefined,

    /// <summary>After an impact, the orbit has not got clear of the surface again.</summary>
    PileUp,
}

/// <summary>Something that befalls an event at a fraction of a step.</summary>
internal readonly record struct Occurrence(EventTracker Tracker, double Fraction, Happening What = Happening.Crossing)
{
    /// <summary>Whether the step's orbit ends here.</summary>
    public bool IsTerminal => What != Happening.Crossing || Tracker.Event.Stops || Tracker.Event.Impact is not null;
}

/// <summary>Follows the function of one event along a run, and finds its zeros in each step.</summary>
internal sealed class EventTracker
{
    // A zero of the sketch is first bracketed by true states this near to it, in proportion.
    private const double NearZero = 1e-5;

    // The way off a surface is probed from this part of a step, each time so many times further.
    private const double FirstProbe = 1e-30, ProbeRatio = 16;

    private readonly Course course;
    private readonly Surface surface;
    private readonly SignChanges changes;
    private readonly Func<double, double> exact, rough;
    private readonly List<double> stops = [];
    private double value, valueBefore, noise;

    // While the orbit is on the surface, the size that the function must pass for it to be off; else null.
    private double? clearance;
    private bool isUserStart;
    private Rebound? rebound;

    public EventTracker(RunEvent each, Course course)
    {
        (Event, this.course, surface) = (each, course, new(each.Function, course.Plan));
        exact = fraction => Event.Function(course.At(fraction), course.TimeAt(fraction));
        rough = fraction => Event.Function(course.Roughly(fraction), course.TimeAt(fraction));
        changes = new(rough) { Noise = () => double.IsNaN(noise) ? noise = surface.Noise(course.Before, course.TimeBefore) : noise };
    }

    public RunEvent Event { get; }

    public Surface Surface => surface;

    /// <summary>The time of its last impact.</summary>
    public double LastImpact { get; private set; } = double.NaN;

    /// <summary>Starts from the course's present state, and says whether the function is defined there.</summary>
    /// <param name="arrival">If an impact led to this state, the state before it.</param>
    /// <param name="isOwn">Whether this event was one of those that happened there.</param>
    public bool Begin(double[]? arrival, bool isOwn)
    {
        double located = arrival is not null && isOwn ? Math.Abs(Event.Function(arrival, course.Time)) : 0;
        double margin = Math.Max(surface.Noise(course.Now, course.Time), located);
        value = Event.Function(course.Now, course.Time);
        clearance = Math.Abs(value) <= 2 * margin ? 2 * Math.Max(margin, Math.Abs(value)) : null;
        isUserStart = arrival is null;
        bool hasStruck = arrival is not null && isOwn && Event.Impact is not null;
        LastImpact = hasStruck ? course.Time : LastImpact;
        rebound = hasStruck && clearance is not null ? new(arrival!, [.. course.Now]) : null;
        return !double.IsNaN(value);
    }

    /// <summary>Adds what happens to it in the course's last step.</summary>
    [MethodImpl(Hot.Inline)]
    public void Scan(List<Occurrence> found)
    {
        valueBefore = value;
        value = Event.Function(course.Now, course.Time);
        bool keepsSign = valueBefore < 0 ? value < 0 : valueBefore > 0 && value > 0;
        if (!keepsSign || clearance is not null || isUserStart || course.HasSketch)
        {
            Search(found);
        }
    }

    /// <summary>Whether a zero of the kind that counts is due, and the state at a fraction of the step is on it but for rounding.</summary>
    public bool IsDueAt(double fraction) =>
        clearance is null && Counts(valueBefore) && IsOnSurfaceAt(fraction);

    public bool IsOnSurfaceAt(double fraction) => Math.Abs(exact(fraction)) <= 2 * surface.Noise(course.At(fraction), course.TimeAt(fraction));

    private bool Counts(double before) => before != 0 && Event.Direction != (before < 0 == course.Length > 0 ? CrossingDirection.Falling : CrossingDirection.Rising);

    [MethodImpl(Hot.Method)]
    private void Search(List<Occurrence> found)
    {
        noise = double.NaN;
        if (Departure() is not { } start)
        {
            return;
        }

        if (rebound is { } bounce && surface.SinksIn(bounce.Arrival, bounce.After, LastImpact, course.Length, start.Value))
        {
            found.Add(new(this, 0, Happening.PileUp));
            return;
        }

        rebound = null;
        Probe end = DefinedPart(start);
        AddZeros(start, end, found);
        if (end.At < 1)
        {
            found.Add(new(this, end.At, Happening.Undefined));
        }
    }

    /// <summary>The first point of the step at which the function has a sign to go by, or null if the whole step stays on the surface.</summary>
    private Probe? Departure()
    {
        if (isUserStart && clearance is null && Math.Abs(valueBefore) <= Math.Abs(rough(course.NearSurface) - valueBefore))
        {
            clearance = 2 * Math.Abs(valueBefore);
        }

        bool isFresh = isUserStart || course.TimeBefore == LastImpact || course.HasSketch;
        isUserStart = false;
        if (clearance is null && valueBefore != 0)
        {
            return new(0, valueBefore);
        }

        // Between the steps of a fixed run nothing is looked for, so only a first step is probed.
        for (double at = isFresh ? FirstProbe : 1; ; at *= ProbeRatio)
        {
            var probe = at < 1 ? new Probe(at, rough(at)) : new(1, value);
            if (double.IsNaN(probe.Value))
            {
                return new(0, 0);
            }

            if (Math.Abs(probe.Value) > (clearance ?? 0))
            {
                clearance = null;
                return probe;
            }

            if (at >= 1)
            {
                return null;
            }
        }
    }

    /// <summary>The end of the step, or the last point before the function becomes NaN. A sketch has been searched up to there.</summary>
    private Probe DefinedPart(Probe start)
    {
        var end = new Probe(1, value);
        double? undefined = double.IsNaN(value) ? 1 : null;
        while (true)
        {
            if (undefined is not null)
            {
                end = LastDefined(start, undefined.Value);
            }

            if (!course.HasSketch)
            {
                return end;
            }

            changes.Search(start, end);
            undefined = changes.Undefined;
            if (undefined is null)
            {
                return end;
            }
        }
    }

    private Probe LastDefined(Probe defined, double undefined)
    {
        undefined = Math.BitDecrement(undefined);
        for (int halving = 0; halving < 128 && undefined - defined.At > 1e-12 * undefined; halving++)
        {
            double middle = (defined.At + undefined) / 2, there = exact(middle);
            (defined, undefined) = double.IsNaN(there) || double.IsNaN(rough(middle)) ? (defined, middle) : (new(middle, there), undefined);
        }

        return defined;
    }

    /// <summary>The sketch only says where to look. True states decide, at points that bracket and part its zeros.</summary>
    private void AddZeros(Probe start, Probe end, List<Occurrence> found)
    {
        stops.Clear();
        bool isUnwanted = changes.Brackets.Count == 1 && SignChanges.Differ(start.Value, end.Value) && !Counts(start.Value);
        double[] zeros = isUnwanted || changes.Brackets.Count == 0 ? [] : [.. changes.Brackets.Select(bracket => Roots.Find(rough, bracket.Start, bracket.End))];
        for (int i = 0; i < zeros.Length; i++)
        {
            double middle = i + 1 < zeros.Length ? (zeros[i] + zeros[i + 1]) / 2 : end.At;
            stops.AddRange(zeros[i] * (1 - NearZero), Math.Min(zeros[i] * (1 + NearZero), middle), middle);
        }

        stops.Add(end.At);
        Probe last = start;
        foreach (double at in stops)
        {
            Probe next = at <= last.At ? last : at >= end.At ? end : new(at, exact(at));
            if (SignChanges.Differ(last.Value, next.Value) && Counts(last.Value))
            {
                found.Add(new(this, Roots.Find(exact, last, next)));
                if (found[^1].IsTerminal)
                {
                    return;
                }
            }

            last = double.IsNaN(next.Value) ? last : next;
        }
    }

    /// <summary>The states before and after an impact that left the orbit on the surface.</summary>
    private sealed record Rebound(double[] Arrival, double[] After);
}
