using HJ.Schemes;

namespace HJ.Groups;

/// <summary>
/// Gauss collocation of ġ = g Ω̂ with given stage velocities. It works in the same representation as the
/// realisation of the state, quaternions for a rotation of space, and so conserves the momentum exactly.
/// </summary>
internal static class GroupCollocation
{
    private const int MostIterations = 200;

    /// <param name="group">The group.</param>
    /// <param name="velocities">h·b_i·Ω_i for each stage.</param>
    /// <param name="mixing">μ_ij, by columns of 8.</param>
    /// <returns>The turn less one, or null if the equations do not converge.</returns>
    public static Matrix4? TurnLessOne(MatrixGroup group, ReadOnlySpan<double> velocities, ReadOnlySpan<double> mixing)
    {
        int count = velocities.Length / group.Dimension;
        bool isSpin = group.VectorSize == 3;
        Span<Matrix4> generators = stackalloc Matrix4[count], stages = stackalloc Matrix4[count], slopes = stackalloc Matrix4[count];
        stages.Clear();
        for (int i = 0; i < count; i++)
        {
            ReadOnlySpan<double> v = velocities[(i * group.Dimension)..];
            generators[i] = isSpin ? 0.5 * Matrix4.From([0, -v[0], -v[1], -v[2], v[0], 0, -v[2], v[1], v[1], v[2], 0, -v[0], v[2], -v[1], v[0], 0], 4) : group.Hat(v);
        }

        double previous = double.MaxValue;
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            Matrix4 turn = default;
            for (int j = 0; j < count; j++)
            {
                turn += slopes[j] = generators[j] + stages[j] * generators[j];
            }

            double change = 0;
            for (int i = 0; i < count; i++)
            {
                Matrix4 stage = default;
                for (int j = 0; j < count; j++)
                {
                    stage += mixing[8 * j + i] * slopes[j];
                }

                change = Math.Max(change, (stage - stages[i]).Size);
                stages[i] = stage;
            }

            if (change == 0 || (change >= previous && change < 1e-14 * stages[^1].Size))
            {
                return isSpin ? FromSpin(group, turn, stages, velocities) : turn;
            }

            previous = change;
        }

        return null;
    }

    /// <summary>How badly eight stages resolve a turn: by its angle, and by how its velocities vary. An angle has the scale 1, and a translation its own.</summary>
    public static double RoughnessOf(MatrixGroup group, ReadOnlySpan<double> velocities)
    {
        const int Stages = GaussTableau.MostStages;
        double angle = 0, distance = 0;
        for (int i = 0; i < velocities.Length; i++)
        {
            ref double total = ref group.IsTranslation(i % group.Dimension) ? ref distance : ref angle;
            total += Math.Abs(velocities[i]);
        }

        double largest = Roughness.OfRotation(angle);
        Span<double> slopes = stackalloc double[Stages];
        for (int component = 0; component < group.Dimension; component++)
        {
            for (int stage = 0; stage < Stages; stage++)
            {
                slopes[stage] = velocities[stage * group.Dimension + component];
            }

            bool isTranslation = group.IsTranslation(component);
            largest = Math.Max(largest, Roughness.Estimate(slopes, isTranslation ? distance : angle, isTranslation ? distance : 1));
        }

        return largest;
    }

    private static Matrix4 FromSpin(MatrixGroup group, Matrix4 turn, Span<Matrix4> stages, ReadOnlySpan<double> velocities)
    {
        // The first column holds the quaternion (w, v), less one. R − I = 2w v̂ + 2v̂².
        Matrix4 hat = MatrixGroup.Of(LieGroup.SO3).Hat([turn[1, 0], turn[2, 0], turn[3, 0]]), result = 2 * ((1 + turn[0, 0]) * hat + hat * hat);
        for (int j = 0; j < stages.Length && group.Name == LieGroup.SE3; j++)
        {
            // The translation is the quadrature of q u q̄.
            double w = 1 + stages[j][0, 0];
            Vec3 v = new(stages[j][1, 0], stages[j][2, 0], stages[j][3, 0]), u = new(velocities[6 * j + 3], velocities[6 * j + 4], velocities[6 * j + 5]);
            Vec3 moved = (w * w - v.LengthSquared()) * u + 2 * v.Dot(u) * v + 2 * w * v.Cross(u);
            result += group.Hat([0, 0, 0, moved.X, moved.Y, moved.Z]);
        }

        return result;
    }
}
