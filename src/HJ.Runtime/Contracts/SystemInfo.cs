namespace HJ;

/// <summary>What the generator made of a class.</summary>
public sealed class SystemInfo
{
    internal SystemInfo(CompilerServices.Description description) => Description = description;

    /// <summary>The name of the class.</summary>
    public string Name => Description.Name;

    /// <summary>The names of the state's coordinates, such as <c>q[2].X</c>.</summary>
    public IReadOnlyList<string> Coordinates => field ??= Names(Description.CoordinateRuns, Description.Coordinates);

    /// <summary>The names of the Casimirs: the built-in ones, then those that the class declares.</summary>
    public IReadOnlyList<string> Casimirs => field ??= Names(Description.CasimirRuns, Description.Casimirs);

    /// <summary>The layout of the state.</summary>
    public AlgebroidKind Kind => Description.Kind;

    /// <summary>The symmetry group, where the kind has one.</summary>
    public LieGroup? Group => Description.Group;

    /// <summary>The sign of the group's bracket.</summary>
    public BracketSign Sign => Description.Sign;

    /// <summary>How many times the group repeats.</summary>
    public int Copies => Description.Copies;

    /// <summary>The scheme of a step.</summary>
    public Scheme Scheme => Description.Scheme;

    /// <summary>The order of a step. A symmetric chart rounds an odd order up.</summary>
    public int Order => Description.Order;

    /// <summary>Whether a step of −h undoes a step of h.</summary>
    public bool IsSymmetric => Description.IsSymmetric;

    /// <summary>Whether the class has a <see cref="ForceAttribute"/>, so that its energy and its Casimirs may change by right.</summary>
    public bool HasForces => Description.HasForces;

    /// <summary>Whether a fixed step is a Poisson map to round-off. With forces it is none, and with a bracket of no known form it is one only to its order.</summary>
    public bool IsPoisson => !Description.HasForces && !Description.HasGeneralBracket;

    internal CompilerServices.Description Description { get; }

    internal IReadOnlyList<string> Parameters => field ??= Lines(Description.Parameters);

    internal IReadOnlyList<string> Suspects => field ??= Lines(Description.Suspects);

    internal IReadOnlyList<string> Requirements => field ??= Lines(Description.Requirements);

    private static IReadOnlyList<string> Names(IReadOnlyList<CompilerServices.NameRun>? runs, string text) => runs is null ? Lines(text) : new CompilerServices.NameList(runs);

    private static System.Collections.ObjectModel.ReadOnlyCollection<string> Lines(string text) => new(text.Split('\n', StringSplitOptions.RemoveEmptyEntries));
}
