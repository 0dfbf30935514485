namespace HJ;

/// <summary>A way to solve the Hamilton–Jacobi equation. Each gives a Poisson map.</summary>
public enum Scheme
{
    /// <summary>A truncated series in the step size: the method of the paper.</summary>
    Taylor,

    /// <summary>Gauss collocation along the characteristics. The fastest at high accuracy and for large systems.</summary>
    Collocation,

    /// <summary>A composition of exact flows. Explicit, for energies that split.</summary>
    Splitting,
}

/// <summary>Coordinates for the Hamilton–Jacobi equation. With <see cref="Scheme.Taylor"/> a named chart fixes the map for good.</summary>
public enum Chart
{
    /// <summary>The generator chooses, and may subtract a Casimir from the energy. Symmetric in time, unless the class has its own chart.</summary>
    Auto,

    /// <summary>The coordinates of the paper. Not symmetric in time.</summary>
    TypeII,

    /// <summary>The midpoint for q and p, and the Cayley map for a group. Symmetric in time.</summary>
    Cayley,

    /// <summary>The midpoint for q and p, and the exponential map for a group. Symmetric in time.</summary>
    Exponential,
}

/// <summary>The layout of the state, and its bracket.</summary>
public enum AlgebroidKind
{
    /// <summary>All positions q, then all momenta p.</summary>
    Canonical,

    /// <summary>The group's momentum m, as for a free rigid body.</summary>
    LieAlgebra,

    /// <summary>One or more advected vectors Γ, then m, as for a heavy top.</summary>
    Action,

    /// <summary>All q, all p, then m, as for a body with moving parts.</summary>
    Atiyah,

    /// <summary>Any state. The class has a method Bracket, or methods Source and Target.</summary>
    Custom,
}

/// <summary>A built-in symmetry group.</summary>
public enum LieGroup
{
    /// <summary>Rotations of space.</summary>
    SO3,

    /// <summary>Motions of the plane. The momentum is p1, p2, then the anticlockwise angular momentum.</summary>
    SE2,

    /// <summary>Motions of space. The momentum is angular, then linear.</summary>
    SE3,

    /// <summary>Invertible upper triangular 2×2 matrices, in the basis E11, E12, E22.</summary>
    Triangular2,
}

/// <summary>The sign of a Lie–Poisson bracket.</summary>
public enum BracketSign
{
    /// <summary>{m_i, m_j} = −c_ij^k m_k: momenta in the body's frame, ġ = g Ω̂.</summary>
    Minus,

    /// <summary>{m_i, m_j} = +c_ij^k m_k: momenta in the frame of space, ġ = Ω̂ g.</summary>
    Plus,
}
