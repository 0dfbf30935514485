namespace HJ;

/// <summary>
/// Marks a method whose result is added to the rate of one parameter of the energy, as drag or thrust is to that of a
/// momentum. It takes any of the energy's parameters by name, and a <see cref="TimeAttribute"/> if it likes. For a span
/// it fills a last parameter of type Span. With a Lagrangian, what is added to the rate of a velocity is an acceleration.
/// </summary>
/// <param name="parameter">The name of the parameter of H or L.</param>
[AttributeUsage(AttributeTargets.Method)]
public sealed class ForceAttribute(string parameter) : Attribute
{
    /// <summary>The name of the parameter of H or L.</summary>
    public string Parameter { get; } = parameter;
}
