using HJ.CompilerServices;
using HJ.Running;
using HJ.Schemes;

namespace HJ.Groups;

/// <summary>
/// The group elements that move with a run. During a step a scheme reports its turns; they count only if the step
/// succeeds. With the plus sign, g⁻¹ obeys the minus sign's equation for −Ω, and is handled so.
/// </summary>
internal sealed class Attitude : ITurnObserver
{
    private readonly Evaluator evaluator;
    private readonly MatrixGroup group;
    private readonly Chart chart;
    private readonly double sign;
    private readonly Matrix4[] elements, carries, turns;
    private readonly double[] buffer, stageStates, stageShifts;
    private readonly int dimension;
    private double time, step;

    public Attitude(Evaluator evaluator, MatrixGroup group, ReadOnlySpan<double> g)
    {
        Description description = evaluator.Engine.Info.Description;
        (this.evaluator, this.group, chart, sign) = (evaluator, group, description.Chart, description.Sign == BracketSign.Plus ? -1 : 1);
        (elements, carries, turns) = (new Matrix4[description.Copies], new Matrix4[description.Copies], new Matrix4[description.Copies]);
        dimension = evaluator.Dimension;
        buffer = new double[2 * dimension];
        stageStates = new double[GaussTableau.MostStages * dimension];
        stageShifts = new double[GaussTableau.MostStages * dimension];
        for (int copy = 0; copy < elements.Length; copy++)
        {
            elements[copy] = group.Read(g[(copy * group.Length)..]);
        }
    }

    public Span<double> Buffer => buffer;

    /// <summary>The steps that have been committed.</summary>
    public long Steps { get; private set; }

    public double TurnRoughness
    {
        get
        {
            Span<double> velocities = stackalloc double[GaussTableau.MostStages * group.Dimension];
            double largest = 0;
            for (int copy = 0; copy < turns.Length; copy++)
            {
                largest = Math.Max(largest, GroupCollocation.RoughnessOf(group, StageVelocities(copy, velocities)));
            }

            return largest;
        }
    }

    public void Begin(double time, double stepSize)
    {
        (this.time, step) = (time, stepSize);
        turns.AsSpan().Clear();
    }

    public void TurnBy(ReadOnlySpan<double> covector, double k)
    {
        Span<double> room = stackalloc double[group.Dimension];
        for (int copy = 0; copy < turns.Length; copy++)
        {
            Turn(copy, Matrix4.ExpLessOne(group.Hat(Velocity(covector, copy, k, room))));
        }
    }

    public void TurnInChart(ReadOnlySpan<double> xi)
    {
        Span<double> room = stackalloc double[group.Dimension];
        for (int copy = 0; copy < turns.Length; copy++)
        {
            ReadOnlySpan<double> omega = Velocity(xi, copy, -1, room);
            Turn(copy, chart switch
            {
                Chart.TypeII => group.TypeIILessOne(omega),
                Chart.Cayley => Matrix4.CayleyLessOne(group.Hat(omega)),
                _ => Matrix4.ExpLessOne(group.Hat(omega)),
            });
        }
    }

    public void SetStage(int stage, ReadOnlySpan<double> x, ReadOnlySpan<double> shift)
    {
        x.CopyTo(stageStates.AsSpan(stage * dimension));
        shift.CopyTo(stageShifts.AsSpan(stage * dimension));
    }

    public unsafe bool TurnThroughStages(int stages)
    {
        // Each stage's state gives way to h·b_i·∇H there.
        double* tableau = GaussTableau.Of(stages);
        for (int stage = 0; stage < stages; stage++)
        {
            Span<double> x = stageStates.AsSpan(stage * dimension, dimension);
            ReadOnlySpan<double> gradient = evaluator.Gradient(x, time + tableau[GaussTableau.Nodes + stage] * step);
            for (int i = 0; i < dimension; i++)
            {
                x[i] = step * tableau[GaussTableau.Weights + stage] * (gradient[i] - stageShifts[stage * dimension + i]);
            }
        }

        var mixing = new ReadOnlySpan<double>(tableau + GaussTableau.Mixing, GaussTableau.MostStages * GaussTableau.MostStages);
        Span<double> velocities = stackalloc double[stages * group.Dimension];
        for (int copy = 0; copy < turns.Length; copy++)
        {
            if (GroupCollocation.TurnLessOne(group, StageVelocities(copy, velocities), mixing) is not { } turn)
            {
                return false;
            }

            Turn(copy, turn);
        }

        return true;
    }

    public void Commit()
    {
        Steps++;
        for (int copy = 0; copy < turns.Length; copy++)
        {
            Matrix4 g = elements[copy], increment = carries[copy] + (sign > 0 ? g * turns[copy] : Matrix4.InverseLessOne(turns[copy]) * g);
            elements[copy] = g + increment;
            carries[copy] = g - elements[copy] + increment;
        }
    }

    public void CopyTo(Span<double> g)
    {
        for (int copy = 0; copy < elements.Length; copy++)
        {
            elements[copy].CopyTo(g[(copy * group.Length)..], group.Size);
        }
    }

    private void Turn(int copy, in Matrix4 lessOne) => turns[copy] = Matrix4.ProductLessOne(turns[copy], lessOne);

    private Span<double> StageVelocities(int copy, Span<double> velocities)
    {
        for (int i = 0; i * group.Dimension < velocities.Length; i++)
        {
            Velocity(stageStates.AsSpan(i * dimension), copy, 1, velocities[(i * group.Dimension)..]);
        }

        return velocities;
    }

    // The momenta of the copies end the state.
    private Span<double> Velocity(ReadOnlySpan<double> covector, int copy, double k, Span<double> omega)
    {
        for (int i = 0; i < group.Dimension; i++)
        {
            omega[i] = sign * k * covector[dimension - (turns.Length - copy) * group.Dimension + i];
        }

        return omega;
    }
}
