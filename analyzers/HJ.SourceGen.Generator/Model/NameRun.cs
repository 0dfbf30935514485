using HJ.SourceGen.Algebra;

namespace HJ.SourceGen.Model;

/// <summary>Some names, repeated a number of times that is known at run time. The runtime has the same type.</summary>
internal sealed record NameRun(Expr Count, string[] Patterns)
{
    public static bool HasIndex(string pattern) => pattern.Contains('{');

    /// <summary>Stands for step·k + first in repetition k.</summary>
    public static string Index(int step, int first) => $"{{{Literals.Of(step)},{Literals.Of(first)}}}";
}
