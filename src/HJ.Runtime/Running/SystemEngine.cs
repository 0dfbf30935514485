using HJ.CompilerServices;
using HJ.Lanes;

namespace HJ.Running;

/// <summary>The routines of an <see cref="ISystemKernel"/>.</summary>
internal enum Query
{
    Gradient,
    Bracket,
    Casimirs,
    Chart,
    Domain,
    Requirements,
    Momenta,
    Forces,
    Written,
    Suspects,
}

/// <summary>The engine of one system kernel.</summary>
internal sealed class SystemEngine<K> : Engine
    where K : struct, ISystemKernel
{
    [ThreadStatic]
    private static Spares? spares;

    private readonly K kernel;

    public SystemEngine(Description description, K kernel, StepMethod? fixedStep, AdaptiveMethod? adaptive)
        : base(description, fixedStep, adaptive)
    {
        (this.kernel, HasTime) = (kernel, K.HasTime);
        (Dimension, ParameterCount, FrameSize, PortSize) = (kernel.Dimension, kernel.ParameterCount, kernel.FrameSize, kernel.PortSize);
    }

    internal override Spares Spares => spares is { } own && own.Engine == this ? own : spares = new(this);

    internal override void Run(Query query, double[] frame, double[] input, double[] output) =>
        Run<double, ScalarLanes>(query, ref First(frame), ref First(input), ref First(output));

    internal override void Run<T, L>(Query query, ref T frame, ref T input, ref T output)
    {
        switch (query)
        {
            case Query.Gradient:
                kernel.Gradient<T, L>(ref frame, ref input, ref output);
                break;
            case Query.Bracket:
                kernel.Bracket<T, L>(ref frame, ref input, ref output);
                break;
            case Query.Casimirs:
                kernel.Casimirs<T, L>(ref frame, ref input, ref output);
                break;
            case Query.Chart:
                kernel.Chart<T, L>(ref frame, ref input, ref output);
                break;
            case Query.Domain:
                kernel.Domain<T, L>(ref frame, ref input, ref output);
                break;
            case Query.Requirements:
                kernel.Requirements<T, L>(ref frame, ref output);
                break;
            case Query.Momenta:
                kernel.Momenta<T, L>(ref frame, ref input, ref output);
                break;
            case Query.Forces:
                kernel.Forces<T, L>(ref frame, ref input, ref output);
                break;
            case Query.Written:
                kernel.Written<T, L>(ref frame, ref input, ref output);
                break;
            case Query.Suspects:
                kernel.Suspects<T, L>(ref frame, ref input, ref output);
                break;
        }
    }
}
