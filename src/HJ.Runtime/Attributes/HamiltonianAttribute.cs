namespace HJ;

/// <summary>Makes a partial class an <see cref="IHamiltonianSystem"/> that integrates its own energy method.</summary>
/// <param name="method">The name of the energy method.</param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, Inherited = false)]
public sealed class HamiltonianAttribute(string method = "H") : Attribute
{
    /// <summary>The name of the energy method.</summary>
    public string Method { get; } = method;

    /// <summary>The order of the calls that take a step h, 4 unless set. Taylor: 1 to 12. Collocation: even, 2 to 16. Splitting: 2, 4, 6 or 8.</summary>
    public int Order { get; set; } = 4;

    /// <summary>How the Hamilton–Jacobi equation is solved.</summary>
    public Scheme Scheme { get; set; }

    /// <summary>The coordinates in which it is solved.</summary>
    public Chart Chart { get; set; }

    /// <summary>Whether a run with a fixed step throws if that step plainly does not resolve the motion. It is true unless set.</summary>
    public bool ChecksStep { get; set; } = true;
}
