using HJ.Numerics;
using HJ.Running;
using HJ.Schemes;

namespace HJ.Analysis;

/// <summary>The vector field ẋ = Π∇H + forces at one state, with its derivative and the parts of that.</summary>
internal sealed class Linearisation
{
    public Linearisation(Evaluator evaluator, ReadOnlySpan<double> x, double t)
    {
        int n = x.Length;
        (State, Gradient, Field) = (x.ToArray(), evaluator.Gradient(x, t).ToArray(), evaluator.Field(x, t).ToArray());
        Poisson = StructureExtensions.PoissonMatrix(evaluator, x);
        Curvature = evaluator.Derivative(Query.Gradient, n, x, t).Square(0, 0, n);
        Matrix ofBracket = evaluator.Derivative(Query.Bracket, n, [.. x, .. Gradient], t).Square(0, 0, n);
        Matrix ofForces = evaluator.Engine.Info.HasForces ? evaluator.Derivative(Query.Forces, n, x, t).Square(0, 0, n) : new(n, n);
        Matrix sum = ofBracket + ofForces + Poisson * Curvature;
        Terms = ofBracket.Sizes() + ofForces.Sizes() + Poisson.Sizes() * Curvature.Sizes();
        Slopes = Matrix.Build(n, n, (i, j) => Math.Abs(sum[i, j]) <= 2 * Thresholds.Ulp * Terms[i, j] ? 0 : sum[i, j]);
    }

    public double[] State { get; }

    public double[] Field { get; }

    public double[] Gradient { get; }

    public Matrix Poisson { get; }

    /// <summary>∂²H/∂x².</summary>
    public Matrix Curvature { get; }

    /// <summary>∂ẋ/∂x. An entry whose terms cancel to rounding is 0.</summary>
    public Matrix Slopes { get; }

    /// <summary>For each slope, the sum of the sizes of its terms.</summary>
    public Matrix Terms { get; }

    public bool IsFinite => Require.FirstNotFinite(Field) < 0 && Require.FirstNotFinite(Terms.Entries) < 0;
}
