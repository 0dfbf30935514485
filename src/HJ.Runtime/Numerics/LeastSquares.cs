using MathNet.Numerics.LinearAlgebra.Factorization;

namespace HJ.Numerics;

/// <summary>The shortest x that brings A·x nearest to b, by MathNet's singular value decomposition.</summary>
internal sealed class LeastSquares
{
    private readonly Svd<double>? factors;
    private readonly int unknowns;

    /// <param name="matrix">A, with finite entries.</param>
    /// <param name="negligible">A singular value up to this counts as 0.</param>
    public LeastSquares(Matrix matrix, double negligible)
    {
        unknowns = matrix.Columns;
        factors = unknowns == 0 ? null : matrix.ToMathNet().Svd();
        Rank = factors?.S.Count(value => value > negligible) ?? 0;
    }

    public int Rank { get; }

    public double[] Solve(ReadOnlySpan<double> b)
    {
        double[] x = new double[unknowns];
        for (int k = 0; k < Rank; k++)
        {
            x.AddScaled(b.Dot(factors!.U.Column(k).ToArray()) / factors.S[k], factors.VT.Row(k).ToArray());
        }

        return x;
    }
}
