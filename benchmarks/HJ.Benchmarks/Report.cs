namespace HJ.Benchmarks;

/// <summary>Writes tables to the console and to a Markdown file in artifacts/benchmarks.</summary>
internal sealed class Report
{
    private readonly string folder = Directory.CreateDirectory(Path.Combine("artifacts", "benchmarks")).FullName;
    private readonly string file;

    public Report(string name) => File.WriteAllText(file = PathOf(name + ".md"), "");

    public string PathOf(string name) => Path.Combine(folder, name);

    public void Table(string title, string[] header, IEnumerable<string[]> rows)
    {
        string text = $"### {title}\n\n" + string.Concat(rows.Prepend([.. header.Select(_ => "---")]).Prepend(header).Select(row => $"| {string.Join(" | ", row)} |\n")) + "\n";
        Console.Write(text);
        File.AppendAllText(file, text);
    }
}
