namespace HJ.SourceGen.Model;

// These mirror the runtime's enums, which the generator cannot reference.
internal enum Scheme { Taylor, Collocation, Splitting }

internal enum ChartKind { Auto, TypeII, Cayley, Exponential }

internal enum AlgebroidKind { Canonical, LieAlgebra, Action, Atiyah, Custom }

internal enum LieGroup { SO3, SE2, SE3, Triangular2 }

internal enum BracketSign { Minus, Plus }

/// <summary>What the class's method computes. Each has an attribute of its name.</summary>
internal enum Purpose { Hamiltonian, Lagrangian, GeneratingFunction }

/// <summary>The arguments of a class's attributes.</summary>
internal sealed record Settings(
    Purpose Purpose, string Method, int Order, Scheme Scheme, ChartKind Chart, AlgebroidKind Kind, LieGroup? Group, BracketSign Sign, int Copies)
{
    /// <summary>Stands for the attribute among the names of the methods at which a refusal is reported.</summary>
    public const string Place = "[]";

    public bool NamesScheme { get; init; }

    public bool ChecksStep { get; init; } = true;

    public int[] OrdersOfScheme => Scheme switch
    {
        Scheme.Taylor => [.. Enumerable.Range(1, 12)],
        Scheme.Collocation => [2, 4, 6, 8, 10, 12, 14, 16],
        _ => [2, 4, 6, 8],
    };

    /// <summary>The length of one copy's momentum m.</summary>
    public int GroupDimension => Group switch
    {
        null => 0,
        LieGroup.SE3 => 6,
        _ => 3,
    };

    /// <summary>The length of the momenta of all copies, which end the state.</summary>
    public long MomentaLength => (long)Copies * GroupDimension;
}
