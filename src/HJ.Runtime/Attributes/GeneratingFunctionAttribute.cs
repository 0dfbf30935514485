namespace HJ;

/// <summary>Makes a partial class an <see cref="IGeneratingFunction"/>. Its method S(t, z) is written like an energy; S = 0 is the identity.</summary>
/// <param name="method">The name of the method that computes S.</param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, Inherited = false)]
public sealed class GeneratingFunctionAttribute(string method = "S") : Attribute
{
    /// <summary>The name of the method that computes S.</summary>
    public string Method { get; } = method;

    /// <summary>The coordinates in which S is written. Here <see cref="Chart.Auto"/> is the exponential chart, or the class's own.</summary>
    public Chart Chart { get; set; }
}
