using HJ.CompilerServices;

namespace HJ.Running;

/// <summary>The working objects that one thread has for one engine. They are taken out while in use, so calls may nest.</summary>
internal sealed class Spares(Engine engine)
{
    public Evaluator? Evaluator;
    public ParameterSet? Parameters;
    public ReadingCheck? Reading;

    public Engine Engine { get; } = engine;

    /// <summary>One for each <see cref="RunnerKind"/>.</summary>
    public FixedStepRunner?[] FixedStep { get; } = new FixedStepRunner?[3];

    public AdaptiveRunner?[] Adaptive { get; } = new AdaptiveRunner?[3];

    public static T? Take<T>(ref T? spare)
        where T : class
    {
        T? taken = spare;
        spare = null;
        return taken;
    }
}
