namespace HJ.Gallery;

/// <summary>Shows each tenth of a run on one line of the console.</summary>
internal sealed class ProgressLine(string name) : IProgress<double>
{
    private int shown = -1;

    public void Report(double value)
    {
        if ((int)(10 * value) is var tenths && tenths > shown)
        {
            Console.Write($"{(shown < 0 ? $"  {name}:" : "")} {10 * tenths}%{(tenths == 10 ? "\n" : "")}");
            shown = tenths;
        }
    }
}
