using HJ.SourceGen.Diagnostics;
using Microsoft.CodeAnalysis;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>Why some code cannot be read in one way. Another way may remain.</summary>
internal enum Obstacle
{
    /// <summary>It needs a length or a condition that is not known at compile time.</summary>
    NotKnown,

    /// <summary>It is beyond what the generator reads, though C# can run it.</summary>
    Unreadable,

    /// <summary>It writes to something outside the method.</summary>
    SideEffect,

    /// <summary>C# would fail on it too.</summary>
    Fails,

    /// <summary>It passes a limit, after which the reading tries nothing more.</summary>
    TooLong,
}

/// <summary>Leaves the code that is being read. The diagnostic is reported if no other way remains.</summary>
internal sealed class ObstacleException(Obstacle obstacle, Diagnostic diagnostic) : DiagnosticException(diagnostic)
{
    public ObstacleException(Obstacle obstacle, DiagnosticDescriptor rule, SyntaxNode at, params object[] arguments)
        : this(obstacle, Diagnostic.Create(rule, at.GetLocation(), arguments))
    {
    }

    public Obstacle Obstacle => obstacle;
}

/// <summary>What came of one way to read some code: its value, or what stood in the way.</summary>
internal readonly record struct Outcome(Value? Value, ObstacleException? Failure)
{
    public Obstacle? Obstacle => Failure?.Obstacle;

    public Value? OrThrow() => Failure is null ? Value : throw Failure;
}
