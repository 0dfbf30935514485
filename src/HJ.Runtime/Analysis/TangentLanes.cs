using HJ.Lanes;
using HJ.Running;

namespace HJ.Analysis;

/// <summary>Moves up to seven tangent vectors, stored one after another, into and out of the slopes of a runner on dual numbers.</summary>
internal static class TangentLanes
{
    /// <summary>Spare lanes repeat the last tangent.</summary>
    public static void Load(Runner dual, ReadOnlySpan<double> tangents)
    {
        int n = dual.Engine.Dimension;
        for (int lane = 1; lane <= DualLanes.Directions; lane++)
        {
            dual.Load(lane, tangents.Slice(Math.Min(lane * n, tangents.Length) - n, n));
        }
    }

    public static void Read(Runner dual, Span<double> tangents)
    {
        int n = dual.Engine.Dimension;
        for (int lane = 1; lane * n <= tangents.Length; lane++)
        {
            dual.Read(lane, tangents.Slice((lane - 1) * n, n));
        }
    }
}
