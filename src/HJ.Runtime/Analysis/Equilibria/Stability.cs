using System.Numerics;
using HJ.Numerics;
using HJ.Running;

namespace HJ.Analysis;

/// <summary>
/// Judges each eigenvalue by its own uncertainty, which no comparison with the largest one gives. That is how far it moves
/// when the point and the slopes are disturbed by more than their rounding.
/// </summary>
internal static class Stability
{
    private const int Trials = 4;
    private const double Disturbance = 2e-14, Margin = 4;

    public static Equilibrium Describe(Evaluator evaluator, RestEquations rest, double t)
    {
        var random = new Random(0);
        Complex[] AlongLeaf(Linearisation at, double disturbance)
        {
            double Scaled(int i, int j) => (at.Slopes[i, j] + disturbance * (2 * random.NextDouble() - 1) * at.Terms[i, j]) * (rest.Scales[j] / rest.Scales[i]);
            return Eigenvalues.Of(rest.Leaf.Tangents.Transpose() * Matrix.Build(at.State.Length, at.State.Length, Scaled) * rest.Leaf.Tangents);
        }

        Complex[] eigenvalues = [.. AlongLeaf(rest.At, 0).OrderByDescending(value => value.Real)];
        Complex[][] trials = [.. Enumerable.Range(0, eigenvalues is [{ Real: > 0 }, ..] ? Trials : 0)
            .Select(_ => new Linearisation(evaluator, rest.At.State.Plus(1, rest.Uncertainty(random)), t)).Select(at => AlongLeaf(at.IsFinite ? at : rest.At, Disturbance))];
        bool Grows(Complex value) => value.Real > 0 && trials.All(trial => value.Real > Margin * trial.Min(other => (other - value).Magnitude));
        return new(rest.At.State, evaluator.Energy(rest.At.State, t), eigenvalues, isStable: !eigenvalues.Any(Grows));
    }
}
