namespace HJ.Models;

/// <summary>
/// Zeitlin's su(N) model of Euler flow on the torus (Physica D 49, 1991). The Fourier modes w_k of the vorticity, with k
/// taken mod N, have {w_k, w_l} = (N/2π)·sin(2π k×l/N)·w_(k+l). The state is their real form u_k = Re w_k + Im w_k, for k ≠ 0.
/// </summary>
[Hamiltonian(Scheme = Scheme.Collocation, Order = 4)]
[Algebroid(AlgebroidKind.Custom)]
public sealed partial class ZeitlinFluid
{
    public const int N = 5;
    private const int Modes = N * N;

    /// <summary>The vorticity at a point of the square of side 2π.</summary>
    public static double Vorticity(double[] u, double x, double y) =>
        Enumerable.Range(1, Modes - 1).Sum(mode => Math.SinCos(Wave.Of(mode).X * x + Wave.Of(mode).Y * y) is var (sin, cos) ? u[mode - 1] * (cos - sin) : 0);

    private static double H([Size(Modes - 1)] ReadOnlySpan<double> u)
    {
        double energy = 0;
        for (int mode = 1; mode < Modes; mode++)
        {
            Wave k = Wave.Of(mode);
            energy += u[mode - 1] * u[mode - 1] / (2 * (k.X * k.X + k.Y * k.Y));
        }

        return energy;
    }

    private static double Bracket(int i, int j, ReadOnlySpan<double> u)
    {
        (Wave k, Wave l) = (Wave.Of(i + 1), Wave.Of(j + 1));
        return N / (4 * Math.PI) * Math.Sin(k.Angle(l)) * (At(u, k + l) - At(u, -k + -l) - At(u, k + -l) - At(u, l + -k));
    }

    // The Casimirs are the traces of the powers of the vorticity's matrix.
    [Casimir]
    private static double Trace2(ReadOnlySpan<double> u) => Trace(u, 2);

    [Casimir]
    private static double Trace3(ReadOnlySpan<double> u) => Trace(u, 3);

    [Casimir]
    private static double Trace4(ReadOnlySpan<double> u) => Trace(u, 4);

    [Casimir]
    private static double Trace5(ReadOnlySpan<double> u) => Trace(u, 5);

    private static double At(ReadOnlySpan<double> u, Wave k) => k.Mode == 0 ? 0 : u[k.Mode - 1];

    private static Vec2 Times(Vec2 a, Vec2 b) => new(a.X * b.X - a.Y * b.Y, a.X * b.Y + a.Y * b.X);

    /// <summary>The matrix is Σ w_k T_k, where T_k has the phases exp(2πi k_x(2j + k_y)/N) on its k_y-th diagonal. Complex numbers are Vec2.</summary>
    private static double Trace(ReadOnlySpan<double> u, int power)
    {
        var matrix = new Vec2[N, N];
        for (int entry = 0; entry < Modes * N; entry++)
        {
            (Wave k, int j) = (Wave.Of(entry / N), entry % N);
            (double sin, double cos) = Math.SinCos(2 * Math.PI * (k.X * (2 * j + k.Y) % N) / N);
            matrix[j, (j + k.Y + N) % N] += Times(new Vec2(At(u, k) + At(u, -k), At(u, k) - At(u, -k)) / 2, new(cos, sin));
        }

        Vec2[,] product = matrix;
        for (int p = 1; p < power; p++)
        {
            var next = new Vec2[N, N];
            for (int entry = 0; entry < Modes * N; entry++)
            {
                next[entry / Modes, entry % N] += Times(product[entry / Modes, entry / N % N], matrix[entry / N % N, entry % N]);
            }

            product = next;
        }

        double trace = 0;
        for (int j = 0; j < N; j++)
        {
            trace += product[j, j].X;
        }

        return trace / N;
    }

    /// <summary>A wave vector. <see cref="Of"/> gives components from −N/2 to N/2.</summary>
    private readonly record struct Wave(int X, int Y)
    {
        public int Mode => (X + 2 * N) % N * N + (Y + 2 * N) % N;

        public static Wave operator +(Wave a, Wave b) => new(a.X + b.X, a.Y + b.Y);

        public static Wave operator -(Wave a) => new(-a.X, -a.Y);

        public static Wave Of(int mode) => new((mode / N + N / 2) % N - N / 2, (mode + N / 2) % N - N / 2);

        public double Angle(Wave other) => 2 * Math.PI * ((X * other.Y - Y * other.X) % N) / N;
    }
}
