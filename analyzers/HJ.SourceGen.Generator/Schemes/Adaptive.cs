using HJ.SourceGen.Algebra;
using HJ.SourceGen.Derivation;
using HJ.SourceGen.Kernels;
using HJ.SourceGen.Model;

namespace HJ.SourceGen.Schemes;

/// <summary>
/// The scheme of the calls without a step: Gauss collocation of ẋ = Π(x)∇H on the state itself. A step that varies is no
/// Poisson map in any variables, so it needs no realisation, and Gauss's method keeps quadratic Casimirs as it is.
/// </summary>
internal static class Adaptive
{
    public const int Stages = 8;

    public static Kernel Derive(Problem given)
    {
        // Nothing that depends on this h may move into Prepare.
        Problem problem = given with { Basis = given.Basis with { StepSize = given.Graph.Symbol(Rate.PerStep) } };
        var stage = new StageField(problem, Stages, holdsConditions: false);
        Expr[]? inverseMasses = StageField.InverseMasses(problem);

        (StageShape shape, Routine[] field, int[] places) = inverseMasses is null ? stage.OfState() : InStateOrder(stage.OfPositions(), problem);
        var y = new Section("y", problem.X.At(places), problem.Names.At(places));
        (Routine Routine, int Casimirs)? leaf = LeafProjection.Derive(problem, places);

        bool IsOpaque(Node node) => node.Op == Op.Call && node.K >= 0 && problem.Functions[(int)node.K].Kind >= FunctionKind.Opaque;
        Watched watched = Watched.In(problem.Formulas, IsOpaque, Logarithmic(problem));
        Expr time = problem.Graph.Symbol();
        Routine Watching(string name, string summary, params Section[] values) => new(name, summary, Rate.PerStep)
        {
            Reads = [y],
            Extras = [new(new(Port.Kept, 0), Section.One("the time", time))],
            Writes = [.. values.Select(section => section with { Values = problem.At(section.Values, problem.X, time) })],
        };

        var contract = new AdaptiveContract(
            shape,
            problem.Space.Blocks.Max(block => block.Structure.CasimirDegree),
            places,
            watched.RealPoles.Length + watched.ComplexPoles.Length,
            watched.RealPoles.Length,
            watched.Angles.Length,
            watched.Switches.Length,
            Node.Reachable(problem.Formulas).Exists(IsOpaque))
        {
            Casimirs = leaf?.Casimirs,
        };
        return (problem with { State = y }).SchemeKernel(contract,
        [
            new("InverseMasses", "The constants of q̇ = p/m, if every coordinate moves so.") { Writes = [new("1/m", inverseMasses ?? [])] },
            .. field,
            Watching(
                "Watch",
                "The arguments that a step must resolve, however small their terms in H are.",
                new("0 at a singularity", watched.RealPoles),
                new("near 0 where a function changes fast", watched.ComplexPoles),
                new("angles", watched.Angles)),
            Watching("Kinks", "Values that change their sign at the kinks of H.", new Section("switches", watched.Switches)),
            .. leaf is { Routine: var routine } ? [routine] : Array.Empty<Routine>(),
        ]);
    }

    private static (StageShape, Routine[], int[]) InStateOrder((StageShape Shape, Routine[] Routines) field, Problem problem) =>
        (field.Shape, field.Routines, [.. Enumerable.Range(0, problem.Dimension)]);

    /// <summary>The coordinates whose rates are multiples of themselves. They never reach 0, and the bracket cancels the pole of their logarithm.</summary>
    private static Expr[] Logarithmic(Problem problem) => problem.X.At(problem.Space.Blocks
        .Where(block => block.Structure is Geometry.Custom.LogCanonicalBracket).SelectMany(block => block.Indices).Where(i => problem.Forces[i].IsZero));
}
