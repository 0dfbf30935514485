namespace HJ;

/// <summary>Gives the length of a span of coordinates, or of an array of parameters that a loop runs over.</summary>
/// <param name="length">The number of elements.</param>
[AttributeUsage(AttributeTargets.Parameter | AttributeTargets.Field | AttributeTargets.Property)]
public sealed class SizeAttribute(int length) : Attribute
{
    /// <summary>The number of elements.</summary>
    public int Length { get; } = length;
}
