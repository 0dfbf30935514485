using System.ComponentModel;
using System.Runtime.Intrinsics;
using HJ.Stepping;

namespace HJ.CompilerServices;

/// <summary>A kernel joined to the runtime's drivers. Each generated class has one.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class Engine
{
    private protected Engine(Description description) => Info = new(description);

    internal SystemInfo Info { get; }

    internal int Dimension { get; private protected init; }

    internal (int Parameters, int Frame, int Kept, int Port) Sizes { get; private protected init; }

    /// <summary>This thread's spare objects, which is why a call allocates nothing.</summary>
    internal abstract Spares Spares { get; }

    /// <summary>Joins a kernel to the drivers.</summary>
    public static Engine Create<TKernel>(Description description)
        where TKernel : struct, IKernel => new KernelEngine<TKernel>(description);

    internal abstract Runner CreateRunner(RunnerKind kind);

    internal abstract void Run(Routine routine, double[] frame, double[] kept, double[] input, double[] output);

    /// <summary>Runs a routine on <see cref="Lanes.DualLanes"/>.</summary>
    internal abstract void Run(Routine routine, Vector512<double>[] frame, Vector512<double>[] input, Vector512<double>[] output);
}
