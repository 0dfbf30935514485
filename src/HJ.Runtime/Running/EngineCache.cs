using System.ComponentModel;
using HJ.Running;
using static System.FormattableString;

namespace HJ.CompilerServices;

/// <summary>The engines of a class whose loops are kept: one for each of the layouts that were last in use.</summary>
/// <param name="shape">What the class gives to a key.</param>
/// <param name="check">Runs the tests of a new layout.</param>
/// <param name="create">Makes the engine of one that has passed.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class EngineCache(LayoutShape shape, Action<Layout, LayoutCheck> check, Func<Layout, Engine> create)
{
    private const int MostEntries = 4;

    [ThreadStatic]
    private static LayoutKey? spare;

    private volatile Entry[] entries = [];

    /// <summary>The engine for an instance as it is now.</summary>
    public Engine For<TSystem>(TSystem system)
        where TSystem : IGenerated => EntryFor(system).Engine;

    /// <summary>Writes the values of an instance's bracket, which end its parameters.</summary>
    public void ReadBracket<TSystem>(TSystem system, Span<double> values)
        where TSystem : IGenerated => EntryFor(system).Bracket.CopyTo(values);

    private Entry EntryFor<TSystem>(TSystem system)
        where TSystem : IGenerated
    {
        LayoutKey key = Spares.Take(ref spare) ?? new();
        key.Clear();
        system.ReadLayout(key);
        Entry entry = Find(system, key.Items) ?? Add(system, key.Items.ToArray());
        spare = key;
        return entry;
    }

    private Entry? Find<TSystem>(TSystem system, ReadOnlySpan<int> key)
        where TSystem : IGenerated
    {
        DryRun? run = null;
        Entry? found = null;
        foreach (Entry entry in entries)
        {
            if (!key.SequenceEqual(entry.Key))
            {
                continue;
            }

            if (!shape.RecordsVary)
            {
                return entry;
            }

            run ??= DryRuns.TryWholes(system, entry.Engine.Layout!);
            if (run is null || entry.Engine.Layout!.Has(run))
            {
                found = run is null ? null : entry;
                break;
            }
        }

        run?.End();
        return found;
    }

    /// <summary>Brackets that differ only in their values have one layout.</summary>
    private Entry Add<TSystem>(TSystem system, int[] key)
        where TSystem : IGenerated
    {
        List<(int I, int J, double Value)> bracket = shape.HasBracket ? ListBracket(system, dimension: key[shape.Sizes.Count]) : [];
        var tables = new Layout(shape, key, [.. bracket.SelectMany(pair => new[] { pair.I, pair.J })]);
        var tests = new LayoutCheck(tables);
        check(tables, tests);
        Layout layout = DryRuns.Complete(system, tables, tests);
        layout.Unread = tests.Unread;
        Engine engine = Array.Find(entries, known => layout.IsSameAs(known.Engine.Layout!))?.Engine ?? Create(layout);
        var entry = new Entry(key, engine, [.. bracket.Select(pair => pair.Value)]);
        entries = [entry, .. entries.Take(MostEntries - 1)];
        return entry;
    }

    private Engine Create(Layout layout)
    {
        Engine engine = create(layout);
        (layout.MayShare, engine.Layout) = (!engine.HasCalls, layout);
        return engine;
    }

    /// <summary>The pairs i &lt; j whose bracket is not 0.</summary>
    private List<(int I, int J, double Value)> ListBracket<TSystem>(TSystem system, int dimension)
        where TSystem : IGenerated
    {
        (List<(int, int, double)> pairs, double[] anyState) = ([], new double[dimension]);
        for (int i = 0; i < dimension; i++)
        {
            for (int j = i + 1; j < dimension; j++)
            {
                if (Bracket(system, i, j, anyState) is not 0 and var value)
                {
                    pairs.Add(double.IsFinite(value) ? (i, j, value) : throw new ArgumentException(Invariant($"Bracket({i}, {j}) of {shape.Name} is {value}. It must be finite.")));
                }
            }
        }

        return pairs;
    }

    private double Bracket<TSystem>(TSystem system, int i, int j, double[] x)
        where TSystem : IGenerated
    {
        try
        {
            return system.CallBracket(i, j, x);
        }
        catch (Exception error) when (LayoutKey.IsMissing(error))
        {
            throw new ArgumentException(Invariant($"Bracket({i}, {j}) of {shape.Name} threw {error.GetType().Name}: {error.Message}"), error);
        }
    }

    private sealed record Entry(int[] Key, Engine Engine, double[] Bracket);
}
