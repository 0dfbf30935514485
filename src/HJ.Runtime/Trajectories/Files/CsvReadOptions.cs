using System.Text;

namespace HJ;

/// <summary>What a file does not say for itself. Nothing needs to be set until a message asks for it.</summary>
public sealed class CsvReadOptions
{
    /// <summary>The character between two fields. A space stands for any run of spaces and tabs.</summary>
    public char? Separator { get; init; }

    /// <summary>A point or a comma.</summary>
    public char? DecimalMark
    {
        get;
        init => field = value is null or '.' or ',' ? value : throw new ArgumentOutOfRangeException(nameof(DecimalMark), value, "It must be a point or a comma.");
    }

    /// <summary>The name of the time's column, if that is not <c>t</c> or <c>time</c>.</summary>
    public string? TimeColumn { get; init; }

    /// <summary>The names of the columns to read as the state, in this order. All others are passed over.</summary>
    public IReadOnlyList<string>? Columns { get; init; }

    /// <summary>The encoding of a file that has no byte-order mark and is not in UTF-8 or UTF-16.</summary>
    public Encoding? Encoding { get; init; }

    /// <summary>The most characters that a line may have. The default, 2²⁴, is enough for 600,000 coordinates.</summary>
    public int MaxLineLength
    {
        get;
        init => field = value > 0 ? value : throw new ArgumentOutOfRangeException(nameof(MaxLineLength), value, "It must be 1 or more.");
    } = 1 << 24;

    /// <summary>Is told the fraction of a file that has been read, about a hundred times at most.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>Stops the reading. The <see cref="RunCanceledException"/> of a call that returns a trajectory has the samples so far.</summary>
    public CancellationToken Cancellation { get; init; }
}
