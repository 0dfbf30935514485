using System.ComponentModel;
using System.Globalization;
using System.Text.RegularExpressions;

namespace HJ.CompilerServices;

/// <summary>Some names that repeat.</summary>
/// <param name="count">How often.</param>
/// <param name="patterns">One to a line. In repetition k, {a,b} stands for a·k + b.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed partial class NameRun(int count, string patterns)
{
    private readonly string[] lines = patterns.Split('\n');

    internal int Length => count * lines.Length;

    internal string this[int index] => Index().Replace(lines[index % lines.Length], match =>
        (Number(match.Groups[1]) * (index / lines.Length) + Number(match.Groups[2])).ToString(CultureInfo.InvariantCulture));

    private static int Number(Group digits) => int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"\{(\d+),(\d+)\}")]
    private static partial Regex Index();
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
