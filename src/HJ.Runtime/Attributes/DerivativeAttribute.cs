namespace HJ;

/// <summary>
/// Marks a method that the integrator calls and never reads, and names its derivatives. Each has the same parameters,
/// and is read like any other method unless it is marked too. A run compares them with the method at its start.
/// </summary>
/// <param name="methods">A method of the same type for each parameter, or null for a parameter that does not move with the state.</param>
[AttributeUsage(AttributeTargets.Method)]
public sealed class DerivativeAttribute(params string?[] methods) : Attribute
{
    /// <summary>The name of the derivative by each parameter.</summary>
    public IReadOnlyList<string?> Methods { get; } = methods;
}
