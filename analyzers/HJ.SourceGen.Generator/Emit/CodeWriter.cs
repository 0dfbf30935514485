using System.Text;

namespace HJ.SourceGen.Emit;

/// <summary>Writes indented lines.</summary>
internal sealed class CodeWriter
{
    private readonly StringBuilder text = new();
    private int depth;

    /// <summary>Lines as a block, for code that is put together before it is written.</summary>
    public static IEnumerable<string> Braced(IEnumerable<string> lines) => ["{", .. lines.Select(line => line.Length == 0 ? line : "    " + line), "}"];

    public void Line(string line = "") => text.Append(' ', line.Length == 0 ? 0 : 4 * depth).Append(line).Append('\n');

    public void Lines(IEnumerable<string> lines) => lines.ToList().ForEach(Line);

    public void Block(string? header, Action body, string end = "}")
    {
        if (header is null)
        {
            body();
            return;
        }

        Line(header);
        Line("{");
        depth++;
        body();
        depth--;
        Line(end);
    }

    public override string ToString() => text.ToString();
}
