using System.ComponentModel;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using HJ.Lanes;
using HJ.Running;

namespace HJ.CompilerServices;

/// <summary>A class's kernels joined to the runtime. All its sizes are its own, so a class may have one engine for each size.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract partial class Engine
{
    private readonly StepMethod? fixedStep;
    private readonly AdaptiveMethod? adaptive;

    private protected Engine(Description description, StepMethod? fixedStep, AdaptiveMethod? adaptive)
    {
        (Info, this.fixedStep, this.adaptive, HasCalls) = (new(description), fixedStep, adaptive, description.Functions.Count > 0);
        HasDeclaredDerivatives = description.Functions.Any(function => function.Kind == FunctionKind.Declared);
    }

    internal SystemInfo Info { get; }

    internal int Dimension { get; private protected init; }

    internal bool HasTime { get; private protected init; }

    /// <summary>Not null where the class's loops are kept.</summary>
    internal Layout? Layout { get; set; }

    /// <summary>For a sum, the engine of each term, and where its parameters start among the sum's.</summary>
    internal (Engine Engine, int Start)[] Terms { get; private protected init; } = [];

    /// <summary>The latest sums that begin with this engine.</summary>
    internal Engine[] Sums { get; set; } = [];

    /// <summary>About how many sets of parameters have passed the <see cref="ReadingCheck"/>.</summary>
    internal long Readings { get; set; }

    internal bool HasCalls { get; }

    internal bool HasDeclaredDerivatives { get; }

    internal bool ChecksStep => !Info.Description.SkipsStepCheck;

    internal int ParameterCount { get; private protected init; }

    /// <summary>The length of the system kernel's frame.</summary>
    internal int FrameSize { get; private protected init; }

    /// <summary>The length of the system kernel's longest input or output.</summary>
    internal int PortSize { get; private protected init; }

    /// <summary>The scheme of the calls that take h.</summary>
    internal StepMethod FixedStep => fixedStep ?? throw new NotSupportedException($"{Info.Name} has no scheme.");

    /// <summary>The scheme of the calls that take none.</summary>
    internal AdaptiveMethod Adaptive => adaptive ?? throw new NotSupportedException($"{Info.Name} has no scheme.");

    /// <summary>This thread's spare objects, which is why a call allocates nothing.</summary>
    internal abstract Spares Spares { get; }

    /// <summary>Joins the kernels of a class. A generating function has no scheme.</summary>
    public static Engine Of<TKernel>(Description description, TKernel system, StepMethod? fixedStep, AdaptiveMethod? adaptive)
        where TKernel : struct, ISystemKernel => new SystemEngine<TKernel>(description, system, fixedStep, adaptive);

    /// <summary>Whether another engine is of the same class, or a sum of the same classes. It may have other sizes or lists.</summary>
    internal bool IsOfClassOf(Engine other) => other == this || (Layout is not null && Layout.Shape == other.Layout?.Shape)
        || (Terms.Length > 0 && Terms.Length == other.Terms.Length
            && Terms.Zip(other.Terms).All(pair => pair.First.Engine.IsOfClassOf(pair.Second.Engine)));

    /// <summary>An override spares the commonest call the search for a generic method.</summary>
    internal virtual void Run(Query query, double[] frame, double[] input, double[] output) =>
        Run<double, ScalarLanes>(query, ref First(frame), ref First(input), ref First(output));

    internal void Run(Query query, Vector512<double>[] frame, Vector512<double>[] input, Vector512<double>[] output) =>
        Run<Vector512<double>, DualLanes>(query, ref First(frame), ref First(input), ref First(output));

    internal void Run(Query query, Rounded[] frame, Rounded[] input, Rounded[] output) =>
        Run<Rounded, RoundingLanes>(query, ref First(frame), ref First(input), ref First(output));

    internal abstract void Run<T, L>(Query query, ref T frame, ref T input, ref T output)
        where T : unmanaged
        where L : struct, ILanes<T>;

    private protected static ref T First<T>(T[] array) => ref MemoryMarshal.GetArrayDataReference(array);
}
