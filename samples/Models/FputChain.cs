namespace HJ.Models;

/// <summary>The chain of Fermi, Pasta, Ulam and Tsingou: unit masses between fixed walls, with springs that have a cubic term α.</summary>
[Hamiltonian(Scheme = Scheme.Splitting, Order = 6)]
public sealed partial class FputChain(double alpha)
{
    public const int Count = 31;

    /// <summary>The shape of the linear chain's mode k at the mass i.</summary>
    public static double Mode(int k, int i) => Math.Sin(Math.PI * k * (i + 1) / (Count + 1));

    public static double Frequency(int k) => 2 * Math.Sin(Math.PI * k / (2 * (Count + 1)));

    public static double ModeEnergy(double[] x, int k)
    {
        double Amplitude(int first) => Enumerable.Range(0, Count).Sum(i => x[first + i] * Mode(k, i));
        return (Math.Pow(Amplitude(Count), 2) + Math.Pow(Frequency(k) * Amplitude(0), 2)) / (Count + 1);
    }

    private double H([Size(Count)] ReadOnlySpan<double> q, [Size(Count)] ReadOnlySpan<double> p)
    {
        double energy = Spring(q[0]) + Spring(-q[^1]);
        for (int i = 1; i < Count; i++)
        {
            energy += Spring(q[i] - q[i - 1]);
        }

        foreach (double momentum in p)
        {
            energy += momentum * momentum / 2;
        }

        return energy;
    }

    private double Spring(double stretch) => stretch * stretch * (0.5 + alpha / 3 * stretch);
}
