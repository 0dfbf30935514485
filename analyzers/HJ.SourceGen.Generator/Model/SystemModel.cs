namespace HJ.SourceGen.Model;

/// <summary>All that reading found out about one class. It holds no place in the source, so moving code derives nothing again.</summary>
/// <param name="Shape">How to reopen the class.</param>
/// <param name="Settings">Its attributes.</param>
/// <param name="Body">Its mathematics, or null if it has errors.</param>
internal sealed record SystemModel(ClassShape Shape, Settings Settings, Body? Body)
{
    /// <summary>Another reading of the same methods, for the case that the first is refused.</summary>
    public Body? Fallback { get; init; }

    /// <summary>The parts of its state, or none if its method's signature could not be read.</summary>
    public EquatableArray<StateParameter> StateParameters { get; init; } = new([]);
}

/// <param name="Name">The class's name, for messages.</param>
/// <param name="HintName">A file name that no other class has.</param>
/// <param name="Namespace">Its namespace, or null for the global one.</param>
/// <param name="Declarations">The declarations of its containing types and then of itself.</param>
/// <param name="TakenNames">The generated members whose names the class already uses. They are implemented explicitly, or left out if no interface has them.</param>
internal sealed record ClassShape(string Name, string HintName, string? Namespace, EquatableArray<string> Declarations, EquatableArray<string> TakenNames);

/// <param name="Coordinates">The names of the state's coordinates.</param>
/// <param name="Parameters">The run-time values that the methods read.</param>
/// <param name="Preconditions">What must hold before those can be read.</param>
/// <param name="Accessors">Declarations that reach private fields of other types.</param>
/// <param name="Call">C# that calls the class's method on a span x and a time t.</param>
/// <param name="Casimirs">The names of the declared Casimirs.</param>
/// <param name="Brackets">The pairs i &lt; j whose bracket is not 0, or null if the class has no Bracket.</param>
/// <param name="HasChart">Whether the class has Source and Target.</param>
/// <param name="Tape">
/// Over the symbols x, ξ, t and the parameters: the method's value, the condition under which it throws, any
/// forces on the coordinates, the suspects, the Casimirs, the brackets, the source and the target.
/// </param>
internal sealed record Body(
    EquatableArray<string> Coordinates,
    EquatableArray<Parameter> Parameters,
    EquatableArray<Precondition> Preconditions,
    EquatableArray<string> Accessors,
    string Call,
    EquatableArray<string> Casimirs,
    EquatableArray<(int I, int J)>? Brackets,
    bool HasChart,
    Tape Tape)
{
    /// <summary>
    /// Not null if its loops are kept. It then has no list of coordinates, and its tape is over the state, the frame, t and the
    /// parameters: the method's value, the condition under which it throws, the forces, the tests, the length of each span,
    /// the suspects and the Casimirs.
    /// </summary>
    public LoopModel? Loops { get; init; }

    /// <summary>The names of the methods that are forces.</summary>
    public EquatableArray<string> Forces { get; init; } = new([]);

    /// <summary>Those of them that the class may name.</summary>
    public EquatableArray<string> OnlyRead { get; init; } = new([]);

    /// <summary>The number of expressions that a vector field which is not finite may be blamed on.</summary>
    public int Suspects { get; init; }

    /// <summary>What its steps call. If there is any, the first parameter stands for the instance.</summary>
    public EquatableArray<OutsideFunction> Functions { get; init; } = new([]);
}

/// <summary>A number that <paramref name="Code"/> reads at the start of each call.</summary>
internal sealed record Parameter(string Name, string Code)
{
    /// <summary>Entries of a table may be bound by relations that only their true values meet.</summary>
    public bool IsFromTable => Name.Contains('[');

    /// <summary>Whether it is arithmetic on other parameters, which need not be finite.</summary>
    public bool IsDerived { get; init; }
}

/// <summary>A condition that must hold, or without a message a statement that throws by itself.</summary>
internal sealed record Precondition(string Code, string? Name, string? Message)
{
    /// <summary>The condition under which it applies, if not always.</summary>
    public string? Guard { get; init; }
}
