namespace HJ.Benchmarks.WorkPrecision;

/// <summary>A solver at the effort with which it meets an error, alone or as an ensemble, and its fastest run.</summary>
internal sealed record Entry(Solver Solver, double Target, double Effort, bool IsEnsemble)
{
    public Outcome? Best { get; set; }

    /// <summary>One trajectory with a fixed step and the default order.</summary>
    public bool IsHeadline => this is { Solver.Name: "Collocation 16", IsEnsemble: false };
}
