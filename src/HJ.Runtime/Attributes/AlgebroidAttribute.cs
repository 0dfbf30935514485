namespace HJ;

/// <summary>Says which Poisson bracket the state has. Without it a system is canonical.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, Inherited = false)]
public sealed class AlgebroidAttribute : Attribute
{
    /// <summary>For the kinds that have no group: canonical and custom.</summary>
    public AlgebroidAttribute(AlgebroidKind kind) => Kind = kind;

    /// <summary>For the kinds that have a group.</summary>
    public AlgebroidAttribute(AlgebroidKind kind, LieGroup group) => (Kind, Group) = (kind, group);

    /// <summary>The layout of the state.</summary>
    public AlgebroidKind Kind { get; }

    /// <summary>The symmetry group, where the kind has one.</summary>
    public LieGroup? Group { get; }

    /// <summary>The sign of the group's bracket.</summary>
    public BracketSign Sign { get; set; }

    /// <summary>How many times the group repeats, 1 unless set. A chain of n spins has n copies of SO3.</summary>
    public int Copies { get; set; } = 1;
}
