using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace HJ.Numerics;

/// <summary>The eigenvalues of a real matrix, by MathNet's QR algorithm, with the preparation that it leaves out.</summary>
internal static class Eigenvalues
{
    private const int RoundsOfBalancing = 16, MostShifts = 4;

    /// <summary>Parts that are not coupled are taken one by one, so that a stiff one leaves no rounding in a soft one.</summary>
    public static Complex[] Of(Matrix matrix) =>
        [.. CoupledParts(matrix).SelectMany(part => OfCoupled(Balanced(Matrix.Build(part.Count, part.Count, (i, j) => matrix[part[i], part[j]]))))];

    /// <summary>The pairs ±λ of a Hamiltonian matrix can hold the algorithm in a cycle, which a shift of the whole spectrum breaks.</summary>
    private static IEnumerable<Complex> OfCoupled(Matrix matrix)
    {
        for (int attempt = 0; ; attempt++)
        {
            double shift = 0.37 * attempt * matrix.Entries.Max(Math.Abs);
            try
            {
                Matrix<double> shifted = matrix.ToMathNet() + shift * CreateMatrix.DenseIdentity<double>(matrix.Rows);
                return shifted.Evd(Symmetricity.Asymmetric).EigenValues.Select(value => value - shift);
            }
            catch (NonConvergenceException) when (attempt < MostShifts)
            {
            }
        }
    }

    private static IEnumerable<List<int>> CoupledParts(Matrix matrix)
    {
        for (List<int> left = [.. Enumerable.Range(0, matrix.Rows)]; left.Count > 0;)
        {
            List<int> part = [left[0]];
            left.RemoveAt(0);
            for (int reached = 0; reached < part.Count; reached++)
            {
                bool IsCoupled(int other) => matrix[part[reached], other] != 0 || matrix[other, part[reached]] != 0;
                part.AddRange(left.Where(IsCoupled));
                left.RemoveAll(IsCoupled);
            }

            yield return part;
        }
    }

    /// <summary>Osborne's similarity, after which each row is about as large as its column. Powers of two round nothing.</summary>
    private static Matrix Balanced(Matrix matrix)
    {
        int n = matrix.Rows;
        for (int turn = 0; turn < RoundsOfBalancing * n; turn++)
        {
            int i = turn % n;
            IEnumerable<int> others = Enumerable.Range(0, n).Where(j => j != i);
            double ratio = others.Sum(j => Math.Abs(matrix[i, j])) / others.Sum(j => Math.Abs(matrix[j, i]));
            double factor = double.IsNormal(ratio) ? Math.ScaleB(1, Math.ILogB(ratio) / 2) : 1;
            foreach (int j in others)
            {
                matrix[i, j] /= factor;
                matrix[j, i] *= factor;
            }
        }

        return matrix;
    }
}
