using System.Runtime.CompilerServices;
using HJ.Lanes;

namespace HJ.Schemes;

/// <summary>After how many sweeps a solve gives up.</summary>
/// <param name="WithUnforetold">On a member that started without a prediction and is still astray.</param>
/// <param name="Most">On any member.</param>
internal readonly record struct Patience(int WithUnforetold, int Most)
{
    /// <summary>A foretold start that is still astray after so many sweeps is worse than none.</summary>
    public const int WithForetold = 16;

    /// <summary>A fixed step has no second choice, so it tries to the end.</summary>
    public static Patience Fixed => new(Thresholds.MostIterations, Thresholds.MostIterations);

    /// <summary>A varying step is cheaper to halve than to force, and one without a prediction may be far too long.</summary>
    public static Patience Varying => new(6, 48);

    [MethodImpl(Hot.Inline)]
    public bool EndsAt(int sweep) => sweep == WithForetold || sweep == WithUnforetold || sweep == Most;

    [MethodImpl(Hot.Inline)]
    public MemberSet Hopeless(int sweep, MemberSet foretold, MemberSet astray, MemberSet all) =>
        sweep == Most ? all : sweep == WithForetold ? astray & foretold : astray - foretold;
}
