using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.InteropServices;

namespace HJ.Schemes;

/// <summary>
/// The coefficients of s-stage Gauss collocation, computed in 256-bit fixed point and rounded once. With
/// L_j = h b_j F_j the stages are Y_i = y + Σ μ_ij L_j, and the method is symplectic if μ_ij + μ_ji = 1, which
/// floating point can meet exactly (Antoñana, Makazaga and Murua, 2017). Matrices are stored by columns of 8, and
/// rows past the last repeat it, so that spare lanes hold a true stage.
/// </summary>
internal static unsafe class GaussTableau
{
    public const int MostStages = 8;

    /// <summary>Offsets of c_i, of b_i, of μ_ij, and of the matrix that continues the last step's polynomial from its end.</summary>
    public const int Nodes = 0, Weights = 8, Mixing = 16, Continuation = 80;

    /// <summary>Offset of E_ij = (μ_ij + μ_ij′ − 1)/2 at [4i + j], where j′ mirrors j. The odd part (μ_ij − μ_ij′)/2 is −E_ji.</summary>
    public const int Even = 144;

    /// <summary>
    /// Nyström's form for q̈ = F(q) has η_ij = Σ_l b_l μ_il μ_lj, and is symplectic if η_ij − c_i = η_ji − c_j. These are the offsets of
    /// c_i, of η_ij and of its continuation. The first two are multiples of 2^−53, so that the condition holds exactly.
    /// </summary>
    public const int ExactNodes = 160, MixingTwice = 168, ContinuationTwice = 232;

    /// <summary>Offsets of d_i = c_i − 1/2, and of the even and odd parts of the symmetric matrix η_ij − (d_i − d_j)/2 at [4i + j].</summary>
    public const int Centred = 296, EvenTwice = 304, OddTwice = 320;

    /// <summary>
    /// Nyström's coefficients are all multiplied by this number without a pattern, and h/m is divided by it. Products with a
    /// short decimal such as h = 0.1 round with a bias, and the energy would drift. It is a multiple of 2^−52.
    /// </summary>
    public const double Gamma = 0.8346268416740732;

    private const int Length = 336;
    private const int Bits = 256;
    private static readonly BigInteger One = BigInteger.One << Bits;
    private static readonly ConcurrentDictionary<int, nint> Tables = [];

    public static double* Of(int stages) => (double*)Tables.GetOrAdd(stages, Compute);

    private static nint Compute(int s)
    {
        BigInteger[] c = [.. Enumerable.Range(0, s).Select(i => Node(s, i))];
        BigInteger[] b = [.. Enumerable.Range(0, s).Select(j => BasisIntegral(c, j, One))];
        BigInteger[][] Matrix(Func<int, int, BigInteger> entry) => [.. c.Select((_, i) => c.Select((_, j) => entry(i, j)).ToArray())];
        BigInteger[][] mu = Matrix((i, j) => Divide(BasisIntegral(c, j, c[i]), b[j])), onward = Matrix((i, j) => Divide(BasisIntegral(c, j, One + c[i]), b[j]) - One);
        BigInteger gamma = new BigInteger(Math.ScaleB(Gamma, 52)) << (Bits - 52);
        BigInteger[][] Integral(BigInteger[][] of) =>
            Matrix((i, j) => Multiply(gamma, b.Select((weight, l) => Multiply(Multiply(weight, mu[i][l]), of[l][j])).Aggregate(BigInteger.Add)));
        double[] centred = [.. c.Select(node => OnGrid(Multiply(gamma, node - One / 2)))];
        BigInteger[][] eta = Integral(mu), onwardTwice = Integral(onward);
        BigInteger[][] symmetric = Matrix((i, j) => (eta[i][j] + eta[j][i]) / 2);

        double* table = (double*)NativeMemory.AlignedAlloc(Length * sizeof(double), 64);
        new Span<double>(table, Length).Clear();
        for (int row = 0; row < 8; row++)
        {
            int i = Math.Min(row, s - 1);
            table[Nodes + row] = Round(c[i]);
            table[Weights + row] = Round(b[i]);
            table[ExactNodes + row] = Gamma / 2 + centred[i];
            table[Centred + row] = centred[i];
            for (int j = 0; j < s; j++)
            {
                // Below the diagonal μ lies between 1/2 and 2, so that 1 − μ is exact.
                table[Mixing + 8 * j + row] = i == j ? 0.5 : i > j ? Round(mu[i][j]) : 1 - Round(mu[j][i]);
                table[MixingTwice + 8 * j + row] = i <= j ? OnGrid(eta[i][j]) : OnGrid(eta[j][i]) + (centred[i] - centred[j]);
                table[Continuation + 8 * j + row] = Round(onward[i][j]);
                table[ContinuationTwice + 8 * j + row] = Round(onwardTwice[i][j]);
                if (row < 4 && j < 4)
                {
                    bool isMiddle = 2 * i + 1 == s;
                    table[Even + 4 * row + j] = isMiddle ? 0 : Round((mu[i][j] + mu[i][s - 1 - j] - One) / 2);
                    table[EvenTwice + 4 * row + j] = Round((symmetric[i][j] + symmetric[i][s - 1 - j]) / 2);
                    table[OddTwice + 4 * row + j] = isMiddle || 2 * j + 1 == s ? 0 : Round((symmetric[i][j] - symmetric[i][s - 1 - j]) / 2);
                }
            }
        }

        return (nint)table;
    }

    /// <summary>A root of the Legendre polynomial P_s by Newton's method, moved to [0, 1].</summary>
    private static BigInteger Node(int s, int i)
    {
        BigInteger x = new BigInteger(Math.ScaleB(-Math.Cos(Math.PI * (i + 0.75) / (s + 0.5)), 60)) << (Bits - 60);
        for (int iteration = 0; iteration < 10; iteration++)
        {
            (BigInteger p, BigInteger below) = (x, One);
            for (int k = 2; k <= s; k++)
            {
                (p, below) = (((2 * k - 1) * Multiply(x, p) - (k - 1) * below) / k, p);
            }

            x -= Divide(Multiply(p, Multiply(x, x) - One), s * (Multiply(x, p) - below));
        }

        return (x + One) / 2;
    }

    /// <summary>The integral from 0 of the Lagrange polynomial that is 1 at node j.</summary>
    private static BigInteger BasisIntegral(BigInteger[] c, int j, BigInteger to)
    {
        BigInteger[] polynomial = [One];
        foreach (BigInteger root in c.Where((_, k) => k != j))
        {
            polynomial = [.. polynomial.Prepend(0).Zip(polynomial.Append(0), (lower, same) => Divide(lower - Multiply(root, same), c[j] - root))];
        }

        return polynomial.Select((coefficient, k) => coefficient / (k + 1)).Reverse().Aggregate(BigInteger.Zero, (sum, term) => Multiply(sum + term, to));
    }

    private static BigInteger Multiply(BigInteger a, BigInteger b) => a * b >> Bits;

    private static BigInteger Divide(BigInteger a, BigInteger b) => (a << Bits) / b;

    private static double OnGrid(BigInteger value) => Math.ScaleB((long)((value + (One >> 54)) >> (Bits - 53)), -53);

    private static double Round(BigInteger value)
    {
        int dropped = Math.Max(1, (int)BigInteger.Abs(value).GetBitLength() - 53);
        return value.Sign * Math.ScaleB((long)((BigInteger.Abs(value) + (BigInteger.One << (dropped - 1))) >> dropped), dropped - Bits);
    }
}
