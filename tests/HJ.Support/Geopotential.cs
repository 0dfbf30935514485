namespace HJ.Support;

/// <summary>A satellite in a made-up gravity field of any degree, in the frame that turns with the Earth.</summary>
public static class Geopotential
{
    /// <summary>A low orbit.</summary>
    public static double[] Start => [6778137, 0, 0, 0, 4760, 6010];

    /// <summary>A class whose constructor takes the degree.</summary>
    public static string OfAnyDegree(string settings = "") => Source(settings, "C(int degree)", "");

    public static string OfDegree(int degree, string settings = "") => Source(settings, "C", $"const int degree = {degree};");

    private static string Source(string settings, string name, string constant) => $$"""
        [Hamiltonian({{settings}})] public partial class {{name}}
        {
            const double Mu = 3.986004418e14, R = 6378137, Spin = 7.292115e-5;
            {{constant}}
            readonly double[,] cosines = Table(degree, (l, m) => l == 0 ? 1 : (l, m) == (2, 0) ? -4.84165e-4 : Size(l) * Sin(1 + 7.0 * l + 3.0 * m * m));
            readonly double[,] sines = Table(degree, (l, m) => m == 0 ? 0 : Size(l) * Cos(2 + 5.0 * l * l + m));

            double H(Vec3 q, Vec3 p) => p.LengthSquared() / 2 - Spin * (q.X * p.Y - q.Y * p.X) - Mu / R * Potential(q);

            // Cunningham's recurrences, fully normalised: along the diagonal in m, then down each column in l.
            double Potential(Vec3 q)
            {
                Vec3 u = R / q.LengthSquared() * q;
                double ratio = R * R / q.LengthSquared(), v = Sqrt(ratio), w = 0, sum = 0;
                for (int m = 0; m <= degree; m++)
                {
                    double before = 0, now = 1, even = cosines[m, m], odd = sines[m, m];
                    for (int l = m + 1; l <= degree; l++)
                    {
                        double a = Sqrt((4.0 * l * l - 1) / (l * l - m * m));
                        double b = Sqrt((2.0 * l + 1) * ((l - 1) * (l - 1) - m * m) / ((2.0 * l - 3) * (l * l - m * m)));
                        (before, now) = (now, a * u.Z * now - b * ratio * before);
                        even += cosines[l, m] * now;
                        odd += sines[l, m] * now;
                    }

                    sum += even * v + odd * w;
                    double gain = Sqrt(m == 0 ? 3 : (2 * m + 3.0) / (2 * m + 2));
                    (v, w) = (gain * (u.X * v - u.Y * w), gain * (u.X * w + u.Y * v));
                }

                return sum;
            }

            static double Size(int l) => l < 2 ? 0 : 1e-5 / (l * l);

            static double[,] Table(int degree, Func<int, int, double> entry)
            {
                var table = new double[degree + 1, degree + 1];
                for (int l = 0; l <= degree; l++) for (int m = 0; m <= l; m++) table[l, m] = entry(l, m);
                return table;
            }
        }
        """;
}
