using System.ComponentModel;

namespace HJ.CompilerServices;

/// <summary>The facts about a generated class that no hot loop needs. Lists of names have one to a line.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Description
{
    /// <inheritdoc cref="SystemInfo.Name"/>
    public string Name { get; init; } = "";

    /// <inheritdoc cref="SystemInfo.Coordinates"/>
    public string Coordinates { get; init; } = "";

    /// <inheritdoc cref="SystemInfo.Casimirs"/>
    public string Casimirs { get; init; } = "";

    /// <summary>The names of the coordinates, where their number is known only at run time.</summary>
    public IReadOnlyList<NameRun>? CoordinateRuns { get; init; }

    /// <summary>The same for the Casimirs.</summary>
    public IReadOnlyList<NameRun>? CasimirRuns { get; init; }

    /// <summary>The names of the run-time parameters.</summary>
    public string Parameters { get; init; } = "";

    /// <summary>How many of them, at the end, are arithmetic on the others and need not be finite.</summary>
    public int DerivedParameters { get; init; }

    /// <summary>The sentence for each output of <see cref="ISystemKernel.Suspects"/>.</summary>
    public string Suspects { get; init; } = "";

    /// <summary>What its steps call. If there is any, the first parameter is the number of the instance.</summary>
    public IReadOnlyList<OutsideFunction> Functions { get; init; } = [];

    /// <inheritdoc cref="SystemInfo.HasForces"/>
    public bool HasForces { get; init; }

    /// <summary>Whether a part of the bracket has no known form, and so no chart.</summary>
    public bool HasGeneralBracket { get; init; }

    /// <inheritdoc cref="CompilerServices.Comparison"/>
    public Comparison Comparison { get; init; }

    /// <summary>The message for each output of <see cref="ISystemKernel.Requirements"/>.</summary>
    public string Requirements { get; init; } = "";

    /// <inheritdoc cref="SystemInfo.Kind"/>
    public AlgebroidKind Kind { get; init; }

    /// <inheritdoc cref="SystemInfo.Group"/>
    public LieGroup? Group { get; init; }

    /// <inheritdoc cref="SystemInfo.Sign"/>
    public BracketSign Sign { get; init; }

    /// <inheritdoc cref="SystemInfo.Copies"/>
    public int Copies { get; init; }

    /// <inheritdoc cref="SystemInfo.Scheme"/>
    public Scheme Scheme { get; init; }

    /// <summary>The chart that <see cref="Chart.Auto"/> came to for the group.</summary>
    public Chart Chart { get; init; }

    /// <inheritdoc cref="SystemInfo.Order"/>
    public int Order { get; init; }

    /// <inheritdoc cref="SystemInfo.IsSymmetric"/>
    public bool IsSymmetric { get; init; }

    /// <summary>Whether the class has set <see cref="HamiltonianAttribute.ChecksStep"/> to false.</summary>
    public bool SkipsStepCheck { get; init; }

    /// <summary>Whether the class was given by a Lagrangian.</summary>
    public bool IsLagrangian { get; init; }
}
