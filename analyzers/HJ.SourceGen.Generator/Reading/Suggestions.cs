using HJ.SourceGen.Model;

namespace HJ.SourceGen.Reading;

/// <summary>What the code fix writes for a method that is missing.</summary>
internal static class Suggestions
{
    public static string Parameters(Settings settings)
    {
        bool isLagrangian = settings.Purpose == Purpose.Lagrangian;
        string Each(string type, string name) => settings.Copies == 1 ? $"{type} {name}" : $"[HJ.Size({Literals.Of(settings.Copies)})] System.ReadOnlySpan<{type}> {name}";
        string pair = isLagrangian ? "double q, double v" : "double q, double p", m = isLagrangian ? "omega" : "m";
        m = settings.Group == LieGroup.SE3 ? $"[HJ.Size({Literals.Of(2 * settings.Copies)})] System.ReadOnlySpan<HJ.Vec3> {m}" : Each("HJ.Vec3", m);
        return settings.Kind switch
        {
            AlgebroidKind.LieAlgebra => m,
            AlgebroidKind.Action => $"{Each(settings.Group is LieGroup.SO3 or LieGroup.SE3 ? "HJ.Vec3" : "HJ.Vec2", "gamma")}, {m}",
            AlgebroidKind.Atiyah => $"{pair}, {m}",
            AlgebroidKind.Custom => "double x, double y, double z",
            _ => pair,
        };
    }
}
