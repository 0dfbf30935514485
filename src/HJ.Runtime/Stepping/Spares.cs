namespace HJ.Stepping;

/// <summary>The working objects that one thread has for one class. They are taken out while in use, so calls may nest.</summary>
internal sealed class Spares
{
    private readonly Runner?[] runners = new Runner?[3];

    public Evaluator? Evaluator { get; set; }

    public ref Runner? this[RunnerKind kind] => ref runners[(int)kind];
}
