using System.Text.RegularExpressions;

namespace HJ.SourceGen.Model;

/// <summary>What is known of an outside function. The runtime has the same enum.</summary>
internal enum FunctionKind { Table, Analytic, Opaque, Declared }

/// <summary>C# in the user's class that a step calls, with numbers as its arguments.</summary>
/// <param name="Name">For messages.</param>
/// <param name="Code">An expression in the variables <see cref="Argument"/>.</param>
/// <param name="Kind">What is known of it.</param>
/// <param name="Derivatives">For each argument, the function that gives the derivative by it, or one of the constants here.</param>
internal sealed record OutsideFunction(string Name, string Code, FunctionKind Kind, EquatableArray<int> Derivatives)
{
    // In rising order of what a use of the function may need.
    public const int Zero = -3, ByDifferences = -2, Missing = -1;

    /// <summary>The numbers of the arguments that its code uses.</summary>
    public IEnumerable<int> Used => Regex.Matches(Code, @"\b__argument([0-9]+)").Cast<Match>().Select(match => int.Parse(match.Groups[1].Value, null)).Distinct();

    public static string Argument(int index) => "__argument" + Literals.Of(index);
}
