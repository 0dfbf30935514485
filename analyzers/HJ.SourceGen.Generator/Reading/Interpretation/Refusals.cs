using HJ.SourceGen.Diagnostics;
using Microsoft.CodeAnalysis;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>The errors that end the reading of a method.</summary>
internal static class Refusals
{
    public const string ToRedraw =
        "For noise, keep a number in a field and redraw it between a Stepper's steps, as docs/models.md shows under Noise";

    private const string ToRewrite = "Write it with arithmetic, Math, Vec3 and methods of this project, or call it in a method with a [Derivative]";
    private const string ToAdd = ". If it is a term of the energy, make it a [Hamiltonian] class of its own and add the classes with SystemSum";
    private const int LongestQuote = 60;

    public static ObstacleException Unsupported(SyntaxNode at, string? what = null, string advice = ToRewrite) =>
        new(Obstacle.Unreadable, Rules.Unsupported, at, what ?? Quote(at), advice);

    /// <summary>A call whose body is in another project, or is chosen at run time.</summary>
    public static ObstacleException Foreign(SyntaxNode at, string what) => Unsupported(at, what, ToRewrite + ToAdd);

    public static ObstacleException NotKnown(SyntaxNode at, string what) => new(Obstacle.NotKnown, Rules.NotKnown, at, what);

    public static ObstacleException Fails(SyntaxNode at, string why) => new(Obstacle.Fails, Rules.AlwaysFails, at, why);

    public static ObstacleException TooLong(SyntaxNode at, string why) => new(Obstacle.TooLong, Rules.ReadingLimit, at, why);

    public static ObstacleException SideEffect(SyntaxNode at, string what, string advice = "Use a local variable or stackalloc") =>
        new(Obstacle.SideEffect, Rules.SideEffect, at, what, advice);

    public static ObstacleException CannotUse(Value value, SyntaxNode at) => Unsupported(at, (value as Unusable)?.Description);

    public static ObstacleException CannotKeep(SyntaxNode loop, string reason)
    {
        Location at = loop is Microsoft.CodeAnalysis.CSharp.Syntax.StatementSyntax ? loop.GetFirstToken().GetLocation() : loop.GetLocation();
        return new(Obstacle.Unreadable, Diagnostic.Create(Rules.CannotKeep, at, reason));
    }

    public static string Quote(SyntaxNode syntax)
    {
        string line = syntax.ToString().Split('\r', '\n')[0];
        return line.Length > LongestQuote ? $"'{line.Substring(0, LongestQuote)}…'" : $"'{line}'";
    }

    /// <summary>An integer that must be known at compile time.</summary>
    public static int Known(Value value, SyntaxNode at, string what) => value switch
    {
        Whole { Number: >= int.MinValue and <= int.MaxValue } whole => (int)whole.Number,
        Unusable => throw CannotUse(value, at),
        _ => throw NotKnown(at, what),
    };

    public static int InRange(int index, int end, SyntaxNode at) => index >= 0 && index < end
        ? index
        : throw Fails(at, $"the index {Literals.Of(index)} is out of range in {Quote(at)}");

    public static int NotNegative(int index, SyntaxNode at) => InRange(index, int.MaxValue, at);

    /// <summary>A place outside the method. To write there would be a side effect, which an integrator cannot repeat.</summary>
    public static Place ReadOnly(Func<Value> get, SyntaxNode at) => new(get, _ => throw SideEffect(at, Quote(at)));
}
