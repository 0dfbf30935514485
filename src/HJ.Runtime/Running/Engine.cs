using System.ComponentModel;
using System.Runtime.Intrinsics;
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

    /// <summary>Whether another engine is of the same class. It may have other sizes or lists.</summary>
    internal bool IsOfClassOf(Engine other) => other == this || (Layout is not null && Layout.Shape == other.Layout?.Shape);

    internal abstract void Run(Query query, double[] frame, double[] input, double[] output);

    /// <summary>Runs a routine on <see cref="Lanes.DualLanes"/>.</summary>
    internal abstract void Run(Query query, Vector512<double>[] frame, Vector512<double>[] input, Vector512<double>[] output);

    internal abstract void Run(Query query, Lanes.Rounded[] frame, Lanes.Rounded[] input, Lanes.Rounded[] output);
}
