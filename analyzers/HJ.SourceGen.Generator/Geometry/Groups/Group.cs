using HJ.SourceGen.Algebra;

namespace HJ.SourceGen.Geometry.Groups;

/// <summary>A group that acts linearly on vectors, with the minus sign of its bracket. <see cref="Semidirect"/> adds the vectors.</summary>
internal abstract class Group
{
    public abstract int Dimension { get; }

    public abstract int VectorSize { get; }

    /// <summary>The unit of the algebra of matrices or numbers in which collocation moves the group.</summary>
    public abstract Expr[] One { get; }

    /// <summary>The steps between fresh lifts.</summary>
    public virtual int LiftPeriod => 16;

    /// <summary>Π(m) Ω.</summary>
    public abstract Expr[] Bracket(Expr[] m, Expr[] omega);

    /// <summary>Ω̂ Γ.</summary>
    public abstract Expr[] Act(Expr[] omega, Expr[] vector);

    /// <summary>α − z in the Cayley chart: α_i = ⟨z, (I + ξ̂/2) e_i (I − ξ̂/2)⟩.</summary>
    public abstract Expr[] Cayley(Expr[] z, Expr[] xi);

    /// <summary>The chart in the paper's coordinates on the group.</summary>
    public abstract Chart TypeII { get; }

    /// <summary>g⁻¹Γ − Γ, where g has the paper's coordinates −ξ.</summary>
    public abstract Expr[] CarryTypeII(Expr[] xi, Expr[] vector);

    /// <summary>g Ω̂, in the algebra of <see cref="One"/>.</summary>
    public abstract Expr[] Move(Expr[] g, Expr[] omega);

    /// <summary>g⁻¹Γ, for g in that algebra.</summary>
    public abstract Expr[] Carry(Expr[] g, Expr[] vector);

    /// <summary>−∂/∂g of F · g⁻¹Γ.</summary>
    public abstract Expr[] Force(Expr[] g, Expr[] vector, Expr[] f);

    public abstract IEnumerable<(string Name, Expr Value)> Casimirs(Named m, Named[] vectors);

    /// <summary>The scalar products of the vectors, which every rotation keeps.</summary>
    protected static IEnumerable<(string Name, Expr Value)> Products(Named[] vectors) =>
        vectors.SelectMany((a, i) => vectors.Skip(i).Select((b, j) => (j == 0 ? $"|{a.Name}|^2" : $"{a.Name}.{b.Name}", a.Value.Dot(b.Value))));
}

/// <summary>A vector of coordinates, with their names.</summary>
internal sealed record Named(Expr[] Value, string[] Parts)
{
    /// <summary>"m" for m.X, m.Y, m.Z; else the names in brackets.</summary>
    public string Name => Parts[0].EndsWith(".X", StringComparison.Ordinal) && Parts.Length > 1 ? Parts[0].Substring(0, Parts[0].Length - 2) : $"({string.Join(" ", Parts)})";
}
