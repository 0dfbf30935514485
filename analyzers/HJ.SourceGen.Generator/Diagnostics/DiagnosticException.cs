using Microsoft.CodeAnalysis;

namespace HJ.SourceGen.Diagnostics;

/// <summary>Ends the reading of a class with an error.</summary>
internal class DiagnosticException(Diagnostic diagnostic) : Exception
{
    public DiagnosticException(DiagnosticDescriptor rule, SyntaxNode at, params object[] arguments)
        : this(Diagnostic.Create(rule, at.GetLocation(), arguments))
    {
    }

    public Diagnostic Diagnostic { get; } = diagnostic;
}
