namespace HJ.SourceGen.Model;

/// <summary>All that reading found out about one class. It holds no place in the source, so moving code derives nothing again.</summary>
/// <param name="Shape">How to reopen the class.</param>
/// <param name="Settings">Its attributes.</param>
/// <param name="Readings">Its mathematics in each form that may serve, the best first. It has none if it has errors.</param>
internal sealed record SystemModel(ClassShape Shape, Settings Settings, EquatableArray<Body> Readings)
{
    public Body? Body => Readings.Count == 0 ? null : Readings[0];

    /// <summary>The parts of its state, or none if its method's signature could not be read.</summary>
    public EquatableArray<StateParameter> StateParameters { get; init; } = new([]);
}

/// <param name="Name">The class's name, for messages.</param>
/// <param name="HintName">A file name that no other class has.</param>
/// <param name="Namespace">Its namespace, or null for the global one.</param>
/// <param name="Declarations">The declarations of its containing types and then of itself.</param>
/// <param name="TakenNames">The generated members whose names the class already uses. They are implemented explicitly, or left out if no interface has them.</param>
internal sealed record ClassShape(string Name, string HintName, string? Namespace, EquatableArray<string> Declarations, EquatableArray<string> TakenNames);

/// <summary>One reading of a class's methods.</summary>
/// <param name="Parameters">The run-time values that the methods read.</param>
/// <param name="Preconditions">What must hold before those can be read.</param>
/// <param name="Accessors">Declarations that reach private fields of other types.</param>
/// <param name="Call">C# that calls the class's method on a span __x and a time __t.</param>
/// <param name="Casimirs">The names of the declared Casimirs.</param>
/// <param name="Tape">What the methods compute.</param>
internal sealed record Body(
    EquatableArray<Parameter> Parameters,
    EquatableArray<Precondition> Preconditions,
    EquatableArray<string> Accessors,
    string Call,
    EquatableArray<string> Casimirs,
    Tape Tape)
{
    /// <summary>The names of the state's coordinates, if each is a symbol.</summary>
    public EquatableArray<string> Coordinates { get; init; } = new([]);

    /// <summary>The state, if it is an array.</summary>
    public StateArray? Array { get; init; }

    /// <summary>Not null if its loops are kept.</summary>
    public LayoutModel? Layout { get; init; }

    /// <summary>The pairs i &lt; j whose bracket is not 0, or null if the class has no Bracket. For an array the runtime lists them.</summary>
    public EquatableArray<(int I, int J)>? Brackets { get; init; }

    public bool ListsBracket => Array is not null && Brackets is not null;

    /// <summary>Whether the class has Source and Target.</summary>
    public bool HasChart { get; init; }

    /// <summary>Whether the series has been tried on it, and was too large.</summary>
    public bool IsTooLargeForSeries { get; init; }

    /// <summary>Whether it has nothing that only collocation takes in full.</summary>
    public bool SuitsSeries =>
        Layout is null && !IsTooLargeForSeries && Forces.Count == 0 && Functions.All(function => function.Kind == FunctionKind.Table);

    /// <summary>The names of the methods that are forces.</summary>
    public EquatableArray<string> Forces { get; init; } = new([]);

    /// <summary>Those of them that the class may name.</summary>
    public EquatableArray<string> OnlyRead { get; init; } = new([]);

    /// <summary>Statements that add what the forces give to a span __rates, if the class may call them all.</summary>
    public EquatableArray<string> CallsOfForces { get; init; } = new([]);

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
