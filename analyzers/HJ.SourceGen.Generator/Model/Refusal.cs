namespace HJ.SourceGen.Model;

/// <summary>Why the mathematics of a class cannot be done. Each has a diagnostic.</summary>
internal enum Reason
{
    InvalidSetting,
    WrongDimension,
    TooLarge,
    NeverFinite,
    NoSuchChart,
    Jacobi,
    UnknownBracket,
    NotDualPair,
    NotCasimir,
    NotQuadratic,
    SingularLagrangian,
    DoesNotSplit,
    WrongScheme,
    Internal,

    /// <summary>A warning. The class gets its integrator.</summary>
    NotPoisson,
}

/// <param name="Reason">The diagnostic.</param>
/// <param name="Method">The user's method at which to report it, or null for the main one.</param>
/// <param name="Arguments">The arguments of its message.</param>
internal sealed record Refusal(Reason Reason, string? Method, EquatableArray<string> Arguments);

internal sealed class RefusalException(Reason reason, string? method, params string[] arguments) : Exception($"{reason}: {string.Join(", ", arguments)}")
{
    public Refusal Refusal { get; } = new(reason, method, new(arguments));
}
