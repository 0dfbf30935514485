using System.ComponentModel;
using System.Globalization;

namespace HJ.CompilerServices;

/// <summary>Some names that repeat.</summary>
/// <param name="count">How often.</param>
/// <param name="patterns">One to a line. In repetition k, {a,b} stands for a·k + b.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class NameRun(int count, string patterns)
{
    private readonly string[] lines = patterns.Split('\n');

    internal int Length => count * lines.Length;

    // Every second piece stood between braces.
    internal string this[int index] => string.Concat(lines[index % lines.Length].Split('{', '}').Select((piece, i) => i % 2 == 0 ? piece : Number(piece, index / lines.Length)));

    private static string Number(string formula, int repetition)
    {
        int[] terms = Array.ConvertAll(formula.Split(','), term => int.Parse(term, CultureInfo.InvariantCulture));
        return (terms[0] * repetition + terms[1]).ToString(CultureInfo.InvariantCulture);
    }
}

/// <summary>The names of some runs, each made when it is asked for.</summary>
internal sealed class NameList(IReadOnlyList<NameRun> runs) : IReadOnlyList<string>
{
    public int Count { get; } = runs.Sum(run => run.Length);

    public string this[int index]
    {
        get
        {
            ArgumentOutOfRangeException.ThrowIfNegative(index);
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(index, Count);
            int run = 0;
            while (index >= runs[run].Length)
            {
                index -= runs[run++].Length;
            }

            return runs[run][index];
        }
    }

    public IEnumerator<string> GetEnumerator() => Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

    System.Collections.IEnumerator System.Collections.IEnumerable.GetEnumerator() => GetEnumerator();
}
