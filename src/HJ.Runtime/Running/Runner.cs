using HJ.CompilerServices;

namespace HJ.Running;

/// <summary>A run in progress, with all its memory. How its members' time passes is up to each kind of runner.</summary>
internal abstract class Runner(Engine engine, RunnerKind kind, int width)
{
    private bool isConfirmed;

    public Engine Engine { get; } = engine;

    public RunnerKind Kind { get; } = kind;

    public ParameterSet Parameters { get; } = new(engine);

    /// <summary>The number of lanes that hold states of their own.</summary>
    public int Width { get; } = width;

    public Failure?[] Failures { get; } = new Failure?[width];

    /// <summary>Gives a single or tangent run the system's present parameters, and says whether they changed. New ones are tried at a state.</summary>
    public bool Bind<TSystem>(TSystem system, ReadOnlySpan<double> x, double t)
        where TSystem : IGenerated
    {
        bool changed = Parameters.Read(system);
        if (changed)
        {
            LoadParameters(0, Parameters.Values);
        }

        if (changed || !isConfirmed)
        {
            isConfirmed = false;
            isConfirmed = ReadingCheck.Confirm(system, Engine, Parameters.Values, x, t);
        }

        return changed;
    }

    /// <summary>Gives a single or tangent run parameters that have been checked.</summary>
    public void Bind(double[] parameters)
    {
        if (Parameters.Set(parameters))
        {
            LoadParameters(0, Parameters.Values);
            isConfirmed = false;
        }
    }

    public void ThrowIfFailed()
    {
        if (Failures[0] is { } failure)
        {
            throw failure.ToException(Engine.Info);
        }
    }

    public abstract void LoadParameters(int lane, ReadOnlySpan<double> values);

    public abstract void Load(int lane, ReadOnlySpan<double> x);

    public abstract void Read(int lane, Span<double> x);
}
