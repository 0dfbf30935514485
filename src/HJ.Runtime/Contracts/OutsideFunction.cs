using System.ComponentModel;

namespace HJ.CompilerServices;

/// <summary>What is known of a function that a step calls.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public enum FunctionKind
{
    /// <summary>It takes only whole numbers.</summary>
    Table,

    /// <summary>It is a special function that the generator knows.</summary>
    Analytic,

    /// <summary>It may be anything.</summary>
    Opaque,

    /// <summary>It may be anything, and the user has given its derivatives.</summary>
    Declared,
}

/// <summary>C# in the user's class that a step calls, with numbers as its arguments.</summary>
/// <param name="name">For messages.</param>
/// <param name="kind">What is known of it.</param>
/// <param name="derivatives">For each argument, the function that gives the derivative by it; or −1 if none does, −2 to take differences, −3 if it is 0.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class OutsideFunction(string name, FunctionKind kind, int[] derivatives)
{
    internal const int Missing = -1, ByDifferences = -2, Zero = -3;

    internal string Name => name;

    internal FunctionKind Kind => kind;

    internal int[] Derivatives => derivatives;
}
