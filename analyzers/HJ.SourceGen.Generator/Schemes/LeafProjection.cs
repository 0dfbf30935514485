using HJ.SourceGen.Algebra;
using HJ.SourceGen.Derivation;
using HJ.SourceGen.Geometry;
using HJ.SourceGen.Kernels;
using static HJ.SourceGen.Algebra.Functions;

namespace HJ.SourceGen.Schemes;

/// <summary>One step of Newton's method back to given values of the Casimirs: the least correction, with each coordinate on its own scale.</summary>
internal static class LeafProjection
{
    // Where a gradient is this nearly in the span of the others, so is the error of its Casimir, and it is left out.
    private const double Damping = 1e-14;

    /// <summary>The routine and its number of Casimirs, or null if the motion need not keep them or some are not known.</summary>
    public static (Routine Routine, Expr Casimirs)? Derive(Point point)
    {
        Problem problem = point.Problem;
        Block[] blocks = problem.Space.Blocks;
        Expr[] declared = point.At([.. problem.DeclaredCasimirs.Where(casimir => !Scopes.AreIn(casimir))], problem.Time);
        bool KeepsCasimirs(Block block) => block.Structure.CasimirDegree == 1 || block.Indices.All(i => problem.Forces[i].IsZero);

        Dictionary<Block, Expr[]?> casimirs = blocks.ToDictionary(
            block => block, block => KeepsCasimirs(block) ? Leaves.Of(block, point.X, problem.Names, declared) : null);
        if (casimirs.ContainsValue(null) || blocks.All(block => block.Structure.CasimirDegree == 1))
        {
            return null;
        }

        Shape ShapeOf(Block block) => new([.. casimirs[block]!.Select(_ => problem.Shape.Repeats[block.Indices[0]])]);

        Expr[] sizes = problem.Symbols();
        Dictionary<Block, Expr[]> targets = blocks.ToDictionary(block => block, block => ShapeOf(block).Symbols(problem.Graph));
        Expr[] correction = problem.Space.Gather(block => Correction(block.Of(point.X), block.Of(sizes), casimirs[block]!, targets[block]));
        var values = new Section("Casimirs", [.. blocks.SelectMany(block => casimirs[block]!)])
        {
            Shape = new([.. blocks.SelectMany(block => ShapeOf(block).Repeats)]),
        };
        var routine = new Routine("Leaf", "A step of Newton's method back to given values of the Casimirs.")
        {
            Reads = [point.Y, point.Arranged("size of", sizes), values.With("targets", [.. blocks.SelectMany(block => targets[block])])],
            Writes = [point.Arranged("correction of", correction), values],
        };
        return (routine, values.Shape.Length);
    }

    /// <summary>Gram–Schmidt on the scaled gradients, which carries the residuals along.</summary>
    private static Expr[] Correction(Expr[] x, Expr[] sizes, Expr[] casimirs, Expr[] targets)
    {
        Expr[] Scaled(Expr[] v) => Vectors.Build(x.Length, i => v[i] * sizes[i]);
        var rows = new List<(Expr[] Gradient, Expr Residual, Expr InverseSquare)>();
        foreach ((Expr casimir, Expr target) in casimirs.Zip(targets, (casimir, target) => (casimir, target)))
        {
            Expr[] gradient = Scaled(Derivatives.Gradient(casimir, x));
            Expr unit = 1 / (Expr.Sum(gradient.Select(entry => Select(Less(entry, 0), -entry, entry))) + 1e-300), residual = (target - casimir) * unit;
            gradient = gradient.Times(unit);
            foreach ((Expr[] earlier, Expr itsResidual, Expr inverseSquare) in rows)
            {
                Expr share = gradient.Dot(earlier) * inverseSquare;
                (gradient, residual) = (gradient.Minus(earlier.Times(share)), residual - itsResidual * share);
            }

            rows.Add((gradient, residual, 1 / (gradient.Dot(gradient) + Damping)));
        }

        return Scaled(Vectors.Sum(x.Length, rows.Select(row => row.Gradient.Times(row.Residual * row.InverseSquare))));
    }
}
