using HJ.SourceGen.Algebra;
using HJ.SourceGen.Diagnostics;
using HJ.SourceGen.Model;
using HJ.SourceGen.Reading.Interpretation;
using Microsoft.CodeAnalysis;

namespace HJ.SourceGen.Reading;

/// <param name="Body">The class's mathematics.</param>
/// <param name="Suspects">What to tell the user of each of its suspects. It names lines, so it is no part of the model.</param>
internal sealed record Reading(Body Body, string Suspects);

/// <summary>One reading of a class's methods, on a graph of its own.</summary>
internal abstract class BodyReader
{
    protected BodyReader(ClassMethods methods, bool keepsLoops, CancellationToken cancellation)
    {
        (Methods, Graph) = (methods, new(cancellation));
        Interpreter = new(methods.Type, new(methods.Compilation, Warnings, cancellation), Graph, methods.Compilation, keepsLoops, cancellation);
    }

    public List<Diagnostic> Warnings { get; } = [];

    protected ClassMethods Methods { get; }

    protected Graph Graph { get; }

    protected Interpreter Interpreter { get; }

    public abstract Reading Read();

    protected static Reading Finish(Body body, Suspect[] suspects) => new(body, string.Join("\n", suspects.Select(suspect => suspect.Sentence)));

    protected Expr Number(IMethodSymbol method, Value value) => Interpreter.Code.AsReal(value, Interpreter.Sources.Declaration(method)!);

    protected void Warn(Expr[] terms, (IParameterSymbol Momentum, IParameterSymbol Position)? misordered)
    {
        Warnings.AddRange(Interpreter.Kinks.In(terms).Select(kink => Diagnostic.Create(Rules.Kink, kink.GetLocation())));
        if (Methods.Settings.Kind is AlgebroidKind.Canonical or AlgebroidKind.Atiyah && misordered is var (momentum, position))
        {
            Warnings.Add(Diagnostic.Create(Rules.ParameterOrder, momentum.Locations[0], momentum.Name, position.Name));
        }
    }
}
