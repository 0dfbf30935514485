namespace HJ.Models;

/// <summary>A star in a galaxy's potential. Orbits are bound up to the energy 1/6, and mostly chaotic near it.</summary>
[Hamiltonian(Scheme = Scheme.Collocation, Order = 16)]
public sealed partial class HenonHeiles
{
    /// <summary>The state with this energy that crosses x = 0 upward at (y, py), or null if there is none.</summary>
    public static double[]? OnSection(double energy, double y, double py) => 2 * (energy - H(0, y, 0, py)) is > 0 and var square ? [0, y, Math.Sqrt(square), py] : null;

    private static double H(double x, double y, double px, double py) => 0.5 * (px * px + py * py + x * x + y * y) + x * x * y - y * y * y / 3;
}
