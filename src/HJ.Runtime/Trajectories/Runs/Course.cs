namespace HJ.Trajectories;

/// <summary>One run, seen a step at a time. States within a step come from a second runner, so the orbit never feels them.</summary>
internal abstract class Course(RunPlan plan)
{
    public RunPlan Plan { get; } = plan;

    /// <summary>The state at the start of the last step.</summary>
    public double[] Before { get; private set; } = [.. plan.Start];

    public double[] Now { get; private set; } = [.. plan.Start];

    public double Time { get; protected set; } = plan.From;

    public double TimeBefore { get; protected set; } = plan.From;

    /// <summary>The length of the last step, with its sign.</summary>
    public double Length { get; protected set; }

    public long Steps { get; protected set; }

    public long RejectedSteps { get; protected set; }

    public abstract bool IsOver { get; }

    /// <summary>Whether the present state ends a step that <see cref="Steps"/> counts. An impact within a fixed step does not, nor does the approach to a kink.</summary>
    public virtual bool EndsCountedStep => true;

    /// <summary>Whether <see cref="Roughly"/> is cheap enough to search each step with.</summary>
    public abstract bool HasSketch { get; }

    /// <summary>A start this near to a surface, as a part of the first step, is on it.</summary>
    public abstract double NearSurface { get; }

    public static Course Of(RunPlan plan) => plan.FixedSteps is var (size, count) ? new FixedCourse(plan, new(size, plan.From), count) : new AdaptiveCourse(plan);

    /// <summary>Takes a step, or throws with <see cref="Now"/> at the last good state.</summary>
    public abstract void Step();

    /// <summary>May take some steps that nobody looks at: fewer than so many, and ending before a time.</summary>
    public virtual void Skip(long steps, double time)
    {
    }

    /// <summary>Cuts the last step short at a fraction, and goes on from another state there.</summary>
    public abstract void Restart(double fraction, ReadOnlySpan<double> x);

    /// <summary>Throws if the run up to the present state, or up to the last step, turns out not to have been sound.</summary>
    public virtual void Confirm(bool withLastStep)
    {
    }

    public virtual double TimeAt(double fraction) => fraction == 1 ? Time : TimeBefore + fraction * Length;

    /// <summary>The state at a fraction of the last step, to the method's accuracy. It lasts until the next call.</summary>
    public double[] At(double fraction) => fraction == 1 ? Now : fraction == 0 ? Before : After(fraction * Length);

    public virtual double[] AtTime(double time) => time == Time ? Now : After(time - TimeBefore);

    /// <summary>The same as <see cref="At"/>, perhaps to fewer digits.</summary>
    public virtual double[] Roughly(double fraction) => At(fraction);

    /// <summary>The state a span of time after <see cref="Before"/>.</summary>
    protected abstract double[] After(double span);

    /// <summary>Makes the present state the one before, so that <see cref="Now"/> may be written.</summary>
    protected void Shift()
    {
        (Before, Now) = (Now, Before);
        TimeBefore = Time;
    }
}
