namespace HJ.Tests.Support;

/// <summary>The cases that take longest to compile run only under <c>HJ_THOROUGH=1</c>, which CI sets, so that a plain run stays under five minutes.</summary>
public static class Thoroughness
{
    public static bool IsFull { get; } = Environment.GetEnvironmentVariable("HJ_THOROUGH") == "1";
}
