namespace HJ;

/// <summary>
/// Like <see cref="HamiltonianAttribute"/>, for a Lagrangian that is quadratic in the velocities. Its method takes
/// velocities where an energy takes momenta. The state still holds momenta.
/// </summary>
/// <param name="method">The name of the Lagrangian method.</param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, Inherited = false)]
public sealed class LagrangianAttribute(string method = "L") : Attribute
{
    /// <summary>The name of the Lagrangian method.</summary>
    public string Method { get; } = method;

    /// <inheritdoc cref="HamiltonianAttribute.Order"/>
    public int Order { get; set; } = 4;

    /// <inheritdoc cref="HamiltonianAttribute.Scheme"/>
    public Scheme Scheme { get; set; }

    /// <inheritdoc cref="HamiltonianAttribute.Chart"/>
    public Chart Chart { get; set; }

    /// <inheritdoc cref="HamiltonianAttribute.ChecksStep"/>
    public bool ChecksStep { get; set; } = true;
}
