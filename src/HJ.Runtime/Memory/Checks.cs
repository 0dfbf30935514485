namespace HJ.Memory;

/// <summary>A build with -p:Checked=true checks each index into a part, and the guards after each step.</summary>
internal static class Checks
{
#if CHECKED
    public const bool AreOn = true;
#else
    public const bool AreOn = false;
#endif
}
