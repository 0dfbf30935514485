using HJ.SourceGen.Algebra;
using HJ.SourceGen.Derivation;
using HJ.SourceGen.Kernels;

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
        Section? inverseMasses = StageField.InverseMasses(problem);
        (StageRoutines field, int[] places) = inverseMasses is null
            ? stage.OfState() : (stage.OfPositions(), [.. Enumerable.Range(0, problem.Dimension)]);

        var point = new Point(problem, places);
        var watch = new WatchRoutines(point, isNewtonian: inverseMasses is not null);
        (Routine Routine, Expr Casimirs)? leaf = LeafProjection.Derive(point);
        var contract = new AdaptiveContract(
            field.Shape, problem.Space.Blocks.Max(block => block.Structure.CasimirDegree), WholeList.Places(places, problem.Shape), watch.Shape)
        {
            Casimirs = leaf?.Casimirs,
        };
        List<Routine> routines =
        [
            new("InverseMasses", "The constants of q̇ = p/m, if every coordinate moves so.") { Writes = [inverseMasses ?? new("1/m", [])] },
            .. field.Routines,
            .. watch.Routines(),
        ];
        if (leaf is not null)
        {
            routines.Add(leaf.Value.Routine);
        }

        return problem.SchemeKernel(contract, routines, Problem.DomainRoutine(point.Y, point.At([problem.Outside], problem.Time)[0]));
    }
}

/// <summary>A state as the routines of that scheme are given it: new symbols, in the order of the variables.</summary>
internal sealed class Point(Problem problem, int[] places)
{
    public Problem Problem => problem;

    /// <summary>The coordinate that each variable is.</summary>
    public int[] Places => places;

    public Expr[] X { get; } = problem.Symbols();

    public Section Y => Arranged("y", X);

    public Section Arranged(string name, Expr[] byCoordinate) => problem.ByCoordinate(name, byCoordinate).At(places);

    public Expr[] At(Expr[] expressions, Expr time) => problem.At(expressions, X, time);
}
