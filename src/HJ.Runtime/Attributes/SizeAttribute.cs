namespace HJ;

/// <summary>Gives the length of a span of coordinates, or of an array of parameters that a loop runs over.</summary>
[AttributeUsage(AttributeTargets.Parameter | AttributeTargets.Field | AttributeTargets.Property)]
public sealed class SizeAttribute : Attribute
{
    /// <summary>A length that is known at compile time.</summary>
    public SizeAttribute(int length) => Length = length;

    /// <summary>A length that is read at each call.</summary>
    /// <param name="member">The name of an int, or of an array or list whose length counts: a field, a property or a parameter of the primary constructor.</param>
    public SizeAttribute(string member) => Member = member;

    /// <summary>The number of elements, or 0 if a member gives it.</summary>
    public int Length { get; }

    /// <summary>The member that gives the number of elements, if one does.</summary>
    public string? Member { get; }
}
