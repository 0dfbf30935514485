using HJ.SourceGen.Diagnostics;
using Microsoft.CodeAnalysis;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>The errors that end the reading of a method.</summary>
internal static class Refusals
{
    private const int LongestQuote = 60;

    public static DiagnosticException Unsupported(SyntaxNode at, string? what = null) => new(Rules.Unsupported, at, what ?? Quote(at));

    public static DiagnosticException CannotUse(Value value, SyntaxNode at) => Unsupported(at, (value as Unusable)?.Description);

    public static DiagnosticException CannotKeep(SyntaxNode loop, string reason) =>
        new(Diagnostic.Create(Rules.CannotKeep, loop is Microsoft.CodeAnalysis.CSharp.Syntax.StatementSyntax ? loop.GetFirstToken().GetLocation() : loop.GetLocation(), reason));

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
        _ => throw new DiagnosticException(Rules.NotKnown, at, what),
    };

    public static int InRange(int index, int end, SyntaxNode at) => index >= 0 && index < end
        ? index
        : throw new DiagnosticException(Rules.AlwaysFails, at, $"the index {Literals.Of(index)} is out of range in {Quote(at)}");

    public static int NotNegative(int index, SyntaxNode at) => InRange(index, int.MaxValue, at);

    /// <summary>A place outside the method. To write there would be a side effect, which an integrator cannot repeat.</summary>
    public static Place ReadOnly(Func<Value> get, SyntaxNode at) => new(get, _ => throw new DiagnosticException(Rules.SideEffect, at, Quote(at)));
}
