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
    public static (Routine Routine, int Casimirs)? Derive(Problem problem, int[] places)
    {
        Block[] blocks = problem.Space.Blocks;
        Expr[]?[] byBlock = [.. blocks.Select(block => block.Indices.All(i => problem.Forces[i].IsZero) || block.Structure.CasimirDegree == 1
            ? Leaves.Of(block, problem.X, problem.Names, problem.DeclaredCasimirs) : null)];
        if (byBlock.Contains(null) || blocks.All(block => block.Structure.CasimirDegree == 1))
        {
            return null;
        }

        Expr[] sizes = problem.Graph.Symbols(problem.Dimension);
        Dictionary<Block, (Expr[] Values, Expr[] Targets)> casimirs = blocks.Zip(byBlock, (block, values) => (block, values: values!))
            .ToDictionary(pair => pair.block, pair => (pair.values, problem.Graph.Symbols(pair.values.Length)));
        Expr[] correction = problem.Space.Gather(block => Correction(block.Of(problem.X), block.Of(sizes), casimirs[block].Values, casimirs[block].Targets));
        Expr[] all = [.. blocks.SelectMany(block => casimirs[block].Values)];
        string[] names = problem.Names.At(places);
        var routine = new Routine("Leaf", "A step of Newton's method back to given values of the Casimirs.")
        {
            Reads = [new("y", problem.X.At(places), names), new("size of", sizes.At(places), names), new("targets", [.. blocks.SelectMany(block => casimirs[block].Targets)])],
            Writes = [new("correction of", correction.At(places), names), new("Casimirs", all)],
        };
        return (routine, all.Length);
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
