using HJ.Numerics;
using HJ.Running;
using HJ.Schemes;

namespace HJ.Analysis;

/// <summary>The symplectic leaf through a point, with coordinates on its tangent space that are orthonormal once each coordinate of the state is divided by its scale.</summary>
internal sealed class Leaf
{
    // What is left of a unit vector below this is rounding, and no direction.
    private const double Dependent = 1e-9;

    // Efforts within this factor count as equal, so that rounding does not choose between them.
    private const double AboutEqual = 1.7;

    // A piece of a flow whose iteration converges in so many sweeps is short enough to be right to round-off.
    private const int MostSweeps = 20, MostPieces = 80;

    private readonly Evaluator evaluator;
    private readonly double[] point, scales;

    // For each tangent, the covector that Π takes to it.
    private readonly Matrix covectors;

    public Leaf(Evaluator evaluator, double[] point, double[] scales)
        : this(evaluator, point, StructureExtensions.PoissonMatrix(evaluator, point), scales)
    {
    }

    public Leaf(Evaluator evaluator, double[] point, Matrix poisson, double[] scales)
    {
        (this.evaluator, this.point, this.scales) = (evaluator, point, scales);
        int n = point.Length;

        // The columns of Π span the tangent space. Of those with about the most left over, the one with the least covector goes next, since its flow is the straightest.
        List<(double[] Tangent, double[] Covector)> left = [.. Enumerable.Range(0, n).Select(j => Unit(
            [.. scales.Select((scale, i) => poisson[i, j] / scale)], [.. scales.Select((_, i) => i == j ? 1.0 : 0)])).Where(column => column.Tangent.Norm() > 0)];
        List<(double[] Tangent, double[] Covector)> basis = [];
        double Effort((double[] Tangent, double[] Covector) column) => column.Covector.Select((part, i) => Math.Abs(part) * scales[i]).Max() / column.Tangent.Norm();
        while (left.Count > 0 && left.Max(column => column.Tangent.Norm()) is var most and > Dependent)
        {
            (double[] Tangent, double[] Covector)[] fit = [.. left.Where(column => column.Tangent.Norm() > most / 4)];
            double least = fit.Min(Effort);
            (double[] Tangent, double[] Covector) next = fit.First(column => !(Effort(column) > AboutEqual * least));
            left.Remove(next);
            basis.Add(next = Unit(next.Tangent, next.Covector));
            foreach ((double[] tangent, double[] covector) in left)
            {
                double along = tangent.Dot(next.Tangent);
                tangent.AddScaled(-along, next.Tangent);
                covector.AddScaled(-along, next.Covector);
            }
        }

        Tangents = Matrix.Build(n, basis.Count, (i, k) => basis[k].Tangent[i]);
        covectors = Matrix.Build(n, basis.Count, (i, k) => basis[k].Covector[i]);
    }

    /// <summary>A scaled tangent vector in each column.</summary>
    public Matrix Tangents { get; }

    public int Dimension => Tangents.Columns;

    /// <summary>Coordinates in a direction that looks random, at a distance. A sparse one leaves about half of them 0, since symmetry puts many equilibria in the coordinates' planes.</summary>
    public double[] Scatter(Random random, double distance, bool isSparse = false)
    {
        int sure = random.Next(Dimension);
        double[] direction = [.. Enumerable.Range(0, Dimension).Select(k => isSparse && k != sure && random.Next(2) == 0 ? 0 : random.NextDouble() - 0.5)];
        return direction.Times(distance / direction.Norm());
    }

    /// <summary>The point of the leaf that is displaced by about these coordinates, or null. The flow of a linear energy ξ·x keeps even the Casimirs that nobody declared.</summary>
    public double[]? Move(double[] coordinates, double t)
    {
        double[] xi = covectors * coordinates, velocity = Velocity(point, xi), straight = point.Plus(1, velocity);
        double[]? moved = Velocity(straight, xi).AsSpan().SequenceEqual(velocity) ? straight : Flow(xi);
        return moved is not null && evaluator.IsInDomain(moved, t) && Require.FirstNotFinite(evaluator.Field(moved, t)) < 0 ? moved : null;
    }

    private static (double[] Tangent, double[] Covector) Unit(double[] tangent, double[] covector)
    {
        double largest = tangent.Max(Math.Abs), length = largest * tangent.Times(1 / largest).Norm();
        return largest > 0 ? (tangent.Times(1 / length), covector.Times(1 / length)) : (tangent, covector);
    }

    private double[] Velocity(double[] x, double[] xi) => evaluator.Run(Query.Bracket, x, xi)[..x.Length].ToArray();

    private double[]? Flow(double[] xi)
    {
        double[] x = point;
        double left = 1, length = 1;
        for (int piece = 0; piece < MostPieces && left > 0; piece++)
        {
            (x, left, length) = GaussStep(x, xi.Times(length)) is { } end ? (end, left - length, length) : (x, left, length / 2);
        }

        return left == 0 ? x : null;
    }

    private unsafe double[]? GaussStep(double[] x, double[] xi)
    {
        const int Stages = GaussTableau.MostStages;
        double* tableau = GaussTableau.Of(Stages);
        Matrix mixing = Matrix.Build(Stages, Stages, (i, j) => tableau[GaussTableau.Mixing + Stages * j + i]), slopes = new(Stages, x.Length);
        double lastChange = double.MaxValue;
        for (int sweep = 0; sweep < MostSweeps; sweep++)
        {
            (Matrix changes, double[] before, double[] total) = (mixing * slopes, slopes.Row(Stages - 1).ToArray(), new double[x.Length]);
            for (int i = 0; i < Stages; i++)
            {
                Velocity(x.Plus(1, changes.Row(i)), xi).Times(tableau[GaussTableau.Weights + i]).CopyTo(slopes.Row(i));
                total.AddScaled(1, slopes.Row(i));
            }

            double change = before.Select((old, k) => Math.Abs(slopes[Stages - 1, k] - old) / Math.Max(scales[k], Math.Abs(x[k]) + Math.Abs(total[k]))).Aggregate(Math.Max);
            if (sweep > 0 && (change <= Thresholds.Ulp / 16 || (change >= lastChange && change <= Thresholds.FamilyRounding)))
            {
                return x.Plus(1, total);
            }

            lastChange = change;
        }

        return null;
    }
}
