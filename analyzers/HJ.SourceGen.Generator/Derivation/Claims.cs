using HJ.SourceGen.Algebra;
using HJ.SourceGen.Geometry;
using HJ.SourceGen.Geometry.Custom;
using HJ.SourceGen.Model;

namespace HJ.SourceGen.Derivation;

/// <summary>
/// Checks what the user claims of a bracket and its Casimirs. An identity that fails is an error, unless it rests on a table
/// or a loop: then the sum of its terms is checked whenever the parameters are read.
/// </summary>
/// <param name="state">The coordinates.</param>
/// <param name="fromTables">The parameters that are entries of tables.</param>
internal sealed class Claims(Coordinates state, Expr[] fromTables)
{
    private readonly Sampler sampler = new();

    public List<(string Message, Expr IsBroken)> Requirements { get; } = [];

    public void RequireJacobi(BracketEntry[] entries)
    {
        // An identity between outside functions, such as div B = 0, cannot be checked here.
        bool Fails(Expr sum) => !Node.Reachable([sum]).Exists(node => node.Op == Op.Call) && !sampler.Vanishes(sum);

        (Expr[] x, string[] names) = (state.X, state.Names);
        foreach (((int i, int j, int k), Expr sum) in CustomSpaces.Jacobiators(entries, x).Where(jacobiator => Fails(jacobiator.Sum)))
        {
            var refusal = new RefusalException(Reason.Jacobi, "Bracket", names[i], names[j], names[k]);
            Defer(sum, refusal, "Bracket breaks the Jacobi identity", Shape.Fixed(3), () => CustomSpaces.JacobiTerms(entries, x));
        }
    }

    /// <summary>∇C · Π r vanishes for every r.</summary>
    public void RequireCasimir(PhaseSpace space, string name, Expr casimir)
    {
        Expr[] x = state.X, gradient = state.Gradient(casimir), field = space.Apply(x, gradient);
        Expr[] Terms() => state.At([.. space.Apply(x, Scattered(0)).Select((component, j) => component * gradient[j])], Scattered(1));

        foreach (int i in Enumerable.Range(0, x.Length).Where(i => !sampler.Vanishes(field[i])))
        {
            Defer(field[i], new(Reason.NotCasimir, name, name, state.Names[i]), $"{name} is no Casimir", state.Shape, Terms);
        }
    }

    /// <summary>A state that looks random.</summary>
    private Expr[] Scattered(int seed) => Vectors.Build(state.X.Length, i =>
    {
        double number = Sampler.Scatter(seed * state.X.Length + i);
        Expr index = state.Shape.Repeats[i]?.Index;
        return number / 2 + Functions.Sin(number * index * index) / 5;
    });

    private void Defer(Expr residual, RefusalException refusal, string message, Shape shape, Func<Expr[]> terms)
    {
        if (Requirements.Exists(requirement => requirement.Message == message))
        {
            return;
        }

        if (!Scopes.AreIn(residual) && !Node.Reachable([residual]).Intersect(fromTables.Select(parameter => parameter.Node)).Any())
        {
            throw refusal;
        }

        Expr[] parts = terms();
        Expr sum = shape.Total(parts), squares = shape.Total(parts.Select(part => part * part));
        Requirements.Add((message, Functions.Less(1e-18 * squares, sum * sum)));
    }
}
