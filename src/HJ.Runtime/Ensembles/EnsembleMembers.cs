using HJ.CompilerServices;
using HJ.Running;
using static System.FormattableString;

namespace HJ.Ensembles;

/// <summary>Members that follow each other and have one engine, with their parameters one set after another. With a stride of 0 they share one set.</summary>
internal readonly record struct MemberGroup(Engine Engine, int First, int Count, double[] Values, int Stride)
{
    public ReadOnlySpan<double> ParametersOf(int member) => Values.AsSpan((member - First) * Stride, Engine.ParameterCount);
}

/// <summary>The members of an ensemble, with their states and parameters checked. Those with different lists of indices are in different groups.</summary>
internal readonly struct EnsembleMembers : IDisposable
{
    private readonly MemberGroup only;
    private readonly List<MemberGroup>? groups;

    // What the parameters stand for must live as long as the run: a set that is lent, or the systems.
    private readonly object source;

    private EnsembleMembers(MemberGroup only, List<MemberGroup>? groups, int count, object source) => (this.only, this.groups, Count, this.source) = (only, groups, count, source);

    public int Count { get; }

    public int Groups => groups?.Count ?? 1;

    public MemberGroup this[int group] => groups?[group] ?? only;

    /// <summary>All states under one system.</summary>
    public static EnsembleMembers Of(IHamiltonianSystem system, ReadOnlySpan<double> states, double t)
    {
        IGenerated generated = Require.Generated(system);
        Engine engine = generated.Engine;
        int count = CountStates(engine, states);
        ParameterSet parameters = Spares.Take(ref engine.Spares.Parameters) ?? new(engine);
        parameters.Read(generated);
        if (count > 0 && double.IsFinite(t))
        {
            ReadingCheck.Confirm(generated, engine, parameters.Values, states[..engine.Dimension], t);
        }

        return new(new(engine, 0, count, parameters.Values, Stride: 0), null, count, parameters);
    }

    /// <summary>Each state under the system at its index.</summary>
    public static EnsembleMembers OfEach(IReadOnlyList<IHamiltonianSystem> systems, ReadOnlySpan<double> states, double t)
    {
        ArgumentNullException.ThrowIfNull(systems);
        Engine? first = systems.Count == 0 ? null : Require.Generated(systems[0], nameof(systems)).Engine;
        int n = first?.Dimension ?? 0;
        Require.Length(states, (long)systems.Count * n);
        _ = first is null ? 0 : CountStates(first, states);

        List<(Engine Engine, int First, ParameterSet Read, List<double> Values)> found = [];
        for (int member = 0; member < systems.Count; member++)
        {
            try
            {
                IGenerated system = Require.Generated(systems[member], "system");
                if (system.Engine is var engine && (member == 0 || engine != found[^1].Engine))
                {
                    Require.That(engine.IsOfClassOf(first!), "system", $"It is not of the class {first!.Info.Name}, as the first is.");
                    Require.That(engine.Dimension == n, "system", Invariant($"Its state{engine.Layout?.SizesText} has {engine.Dimension} coordinates, and that of the first has {n}."));
                    found.Add((engine, member, new(engine), []));
                }

                (_, _, ParameterSet read, List<double> values) = found[^1];
                read.Read(system);
                ReadingCheck.Confirm(system, engine, read.Values, states.Slice(member * n, n), t);
                values.AddRange(read.Values);
            }
            catch (ArgumentException error)
            {
                throw new ArgumentException(Invariant($"Member {member}: {error.Message}"), nameof(systems), error);
            }
        }

        int EndOf(int group) => group + 1 < found.Count ? found[group + 1].First : systems.Count;
        return new(default, [.. found.Select((each, i) => new MemberGroup(each.Engine, each.First, EndOf(i) - each.First, [.. each.Values], each.Engine.ParameterCount))], systems.Count, systems);
    }

    public void Dispose()
    {
        if (source is ParameterSet lent)
        {
            only.Engine.Spares.Parameters = lent;
        }
    }

    private static int CountStates(Engine engine, ReadOnlySpan<double> states)
    {
        int n = engine.Dimension;
        if (states.Length % n != 0)
        {
            throw new ArgumentException(Invariant($"The length of states must be a multiple of {n}, but is {states.Length}."), nameof(states));
        }

        return Require.FirstNotFinite(states) is var i and >= 0
            ? throw new ArgumentException(Invariant($"The coordinate {engine.Info.Coordinates[i % n]} of member {i / n} (states[{i}]) is {states[i]}. It must be finite."), nameof(states))
            : states.Length / n;
    }
}
