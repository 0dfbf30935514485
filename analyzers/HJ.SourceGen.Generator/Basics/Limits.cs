using System.Globalization;

namespace HJ.SourceGen;

/// <summary>The bounds that keep a build short. docs/diagnostics.md states them.</summary>
internal static class Limits
{
    public const int GraphWork = 2_500_000;
    public const int KernelOperations = 250_000;
    public const int Dimension = 20_000;
    public const int ArrayLength = 1_000_000;
    public const int ReadingSteps = 5_000_000;
    public const int CallDepth = 128;
    public const int OpenBranches = 1_000;

    /// <summary>A loop or an array of known length up to this is unrolled even where loops are kept.</summary>
    public const int ShortLoop = 16;

    /// <summary>The items of a local array whose length is known at run time.</summary>
    public const int RunTimeLength = 50_000_000;

    public static string Show(int limit) => limit.ToString("N0", CultureInfo.InvariantCulture);
}

/// <summary>A derivation passed one of the <see cref="Limits"/>.</summary>
internal sealed class TooLargeException(string reason) : Exception(reason);
