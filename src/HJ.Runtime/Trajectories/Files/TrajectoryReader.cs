using System.Collections;
using System.Text;
using HJ.Running;
using HJ.Trajectories;

namespace HJ;

/// <summary>The samples of a table, read one by one in constant memory. They can be enumerated once. A bad line throws <see cref="FormatException"/> when it is reached.</summary>
public sealed class TrajectoryReader : IEnumerable<Sample>, IDisposable
{
    private readonly TextLines text;
    private readonly Header header;
    private readonly TableColumns columns;
    private readonly CsvReadOptions options;
    private FileStream? file;
    private bool isUsed;

    /// <summary>Reads as far as the header and the first rows. It never closes <paramref name="reader"/>.</summary>
    /// <inheritdoc cref="Csv.Read(TextReader)" path="/exception"/>
    public TrajectoryReader(TextReader reader, CsvReadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(reader);
        this.options = options ?? new();
        text = new(reader, this.options.MaxLineLength);
        header = Header.Find(text, this.options);
        columns = new(header, this.options);
    }

    /// <summary>The names of a state's coordinates, in the order of the file.</summary>
    public IReadOnlyList<string> Coordinates => columns.Names.All;

    /// <inheritdoc/>
    public IEnumerator<Sample> GetEnumerator()
    {
        IEnumerator<Sample> samples = isUsed ? throw new InvalidOperationException("The samples have been read, or the reader is closed. Open the file again.") : Samples();
        isUsed = true;
        return samples;
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>Closes the file, if <see cref="Csv.Open"/> opened it.</summary>
    public void Dispose()
    {
        isUsed = true;
        file?.Dispose();
    }

    internal static TrajectoryReader OfFile(string path, CsvReadOptions options)
    {
        // A spreadsheet may still have the file open.
        var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        try
        {
            var reader = new TrajectoryReader(new StreamReader(file, options.Encoding ?? EncodingWithoutMark(file), detectEncodingFromByteOrderMarks: true), options) { file = file };
            return reader.Coordinates.FirstOrDefault(name => name.Contains('\uFFFD')) is not { } garbled ? reader : throw TextLines.Fault(
                reader.header.Line, $"the name '{garbled}' is not in UTF-8. Save the file as UTF-8, or set CsvReadOptions.Encoding to its code page.");
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    internal Trajectory ToTrajectory()
    {
        var store = new SampleStore(Coordinates.Count);
        long capacity = SampleStore.Capacity(Coordinates.Count);
        try
        {
            foreach (Sample sample in this)
            {
                store.Add(store.Count < capacity ? sample.Time : throw new InvalidOperationException("The file has more samples than the memory holds. Read them one by one with Csv.Open."), sample.State);
            }
        }
        catch (OperationCanceledException) when (options.Cancellation.IsCancellationRequested)
        {
            throw new RunCanceledException(new(columns.Names, store, [], end: null), options.Cancellation);
        }

        return new(columns.Names, store, [], end: null);
    }

    /// <summary>In UTF-16, every other byte of digits and separators is 0. A byte-order mark overrides the result.</summary>
    private static Encoding EncodingWithoutMark(FileStream file)
    {
        byte[] start = new byte[file.CanSeek ? 512 : 0];
        int length = file.CanSeek ? RandomAccess.Read(file.SafeFileHandle, start, fileOffset: 0) : 0;
        bool HasZeros(int parity) => 4 * start.Take(length).Where((value, i) => i % 2 == parity && value == 0).Count() > length;
        bool hasMark = start is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] or [0, 0, 0xFE, 0xFF, ..];
        return hasMark ? Encoding.UTF8 : HasZeros(1) ? Encoding.Unicode : HasZeros(0) ? Encoding.BigEndianUnicode : Encoding.UTF8;
    }

    private IEnumerator<Sample> Samples()
    {
        Oversight? oversight = Oversight.Of(options.Progress, options.Cancellation);
        double length = file is { CanSeek: true } ? file.Length : 0;
        foreach (Record row in Record.In(text.All(), header.Separator, text).Where(row => row.Line > header.Line && Header.IsData(row)))
        {
            if (oversight?.GoesOn(length > 0 ? file!.Position / length : 0) == false)
            {
                options.Cancellation.ThrowIfCancellationRequested();
            }

            yield return columns.Read(row);
        }

        options.Progress?.Report(1);
    }
}
