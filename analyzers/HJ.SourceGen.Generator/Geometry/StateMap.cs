using HJ.SourceGen.Algebra;
using HJ.SourceGen.Model;

namespace HJ.SourceGen.Geometry;

/// <summary>Where each parameter of H lies in a state whose length is known at run time.</summary>
internal sealed class StateMap
{
    public StateMap(Graph graph, IReadOnlyList<StateSpan> spans, Expr[] counts)
    {
        (Graph, Spans) = (graph, spans);
        Lengths = Vectors.Build(spans.Count, i => Wholes.Multiply(spans[i].Axes.Count, counts[i]));
        Dimension = Wholes.Total(Lengths);
        Stripes = [.. spans.Select((span, i) => new Stripe(graph, Wholes.Total(Lengths.Take(i)), counts[i], span.Axes.Count, Dimension))];
    }

    public Graph Graph { get; }

    public IReadOnlyList<StateSpan> Spans { get; }

    public Stripe[] Stripes { get; }

    /// <summary>The number of coordinates in each parameter.</summary>
    public Expr[] Lengths { get; }

    public Expr Dimension { get; }
}
