namespace HJ.Tests.Support;

/// <summary>Progress that is reported at once, on the reporting thread.</summary>
public sealed class Recorder(Action<double> report) : IProgress<double>
{
    public void Report(double value) => report(value);
}
