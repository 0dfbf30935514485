using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>The calls in progress, and the limits on their depth and their work.</summary>
internal sealed class CallStack(CancellationToken cancellation)
{
    private int steps;

    public Frame Top { get; private set; } = new(null, null);

    public int Depth { get; private set; }

    public Value Run(Frame callee, SyntaxNode at, Func<Value> body)
    {
        if (Depth >= Limits.CallDepth)
        {
            throw Refusals.TooLong(at, $"its calls nest more than {Limits.Show(Limits.CallDepth)} deep");
        }

        Frame caller = Top;
        (Top, Depth) = (callee, Depth + 1);
        try
        {
            return body();
        }
        finally
        {
            (Top, Depth) = (caller, Depth - 1);
        }
    }

    /// <summary>Counts one operation.</summary>
    public void Tick(SyntaxNode at)
    {
        cancellation.ThrowIfCancellationRequested();
        RuntimeHelpers.EnsureSufficientExecutionStack();
        if (++steps > Limits.ReadingSteps)
        {
            throw Refusals.TooLong(at, $"unrolling it takes more than {Limits.Show(Limits.ReadingSteps)} operations");
        }
    }
}
