using HJ.CompilerServices;
using HJ.Stepping;

namespace HJ.Groups;

/// <summary>
/// The group elements that move with a run. During a step a scheme reports its turns; they count only if the step
/// succeeds. With the plus sign, g⁻¹ obeys the minus sign's equation for −Ω, and is handled so.
/// </summary>
internal sealed class Attitude
{
    private readonly Evaluator evaluator;
    private readonly MatrixGroup group;
    private readonly Chart chart;
    private readonly double sign;
    private readonly Matrix4[] elements, carries, turns;
    private readonly double[] input, state, stageTurns;
    private double time, step;

    public Attitude(Evaluator evaluator, MatrixGroup group, ReadOnlySpan<double> g)
    {
        Description description = evaluator.Engine.Info.Description;
        (this.evaluator, this.group, chart, sign) = (evaluator, group, description.Chart, description.Sign == BracketSign.Plus ? -1 : 1);
        (elements, carries, turns) = (new Matrix4[description.Copies], new Matrix4[description.Copies], new Matrix4[description.Copies]);
        (input, state, stageTurns) = (new double[evaluator.Engine.Sizes.Port], new double[evaluator.Dimension], new double[8 * evaluator.Dimension]);
        for (int copy = 0; copy < elements.Length; copy++)
        {
            elements[copy] = group.Read(g[(copy * group.Length)..]);
        }
    }

    /// <summary>Where a scheme puts the numbers for its next call.</summary>
    public Span<double> Input => input;

    /// <summary>Starts a step. A Casimir that was subtracted from H leaves the state alone but turns the body, so its turn is put back.</summary>
    public void Begin(Runner runner)
    {
        (time, step) = (runner.Time, runner.StepSize);
        turns.AsSpan().Clear();
        runner.Read(0, state);
        TurnBy(evaluator.Run(Routine.Shift, state), step);
    }

    /// <summary>Turns by exp(k·Ω), where Ω is the momentum's part of a covector of the state.</summary>
    public void TurnBy(ReadOnlySpan<double> covector, double k)
    {
        Span<double> buffer = stackalloc double[group.Dimension];
        for (int copy = 0; copy < turns.Length; copy++)
        {
            Turn(copy, Matrix4.ExpLessOne(group.Hat(Velocity(covector, copy, k, buffer))));
        }
    }

    /// <summary>Turns by the element whose coordinates in the chart are −ξ. The input is ξ.</summary>
    public void TurnInChart()
    {
        Span<double> buffer = stackalloc double[group.Dimension];
        for (int copy = 0; copy < turns.Length; copy++)
        {
            ReadOnlySpan<double> omega = Velocity(input, copy, -1, buffer);
            Turn(copy, chart switch
            {
                Chart.TypeII => group.TypeIILessOne(omega),
                Chart.Cayley => Matrix4.CayleyLessOne(group.Hat(omega)),
                _ => Matrix4.ExpLessOne(group.Hat(omega)),
            });
        }
    }

    /// <summary>Records h·b_i·∇H at a stage of collocation. The input is the stage, then the lift's constants.</summary>
    public void SetStage(int stage, double node, double weight)
    {
        evaluator.Run(Routine.Project, input)[..state.Length].CopyTo(state);
        Span<double> turn = stageTurns.AsSpan(stage * state.Length, state.Length);
        evaluator.Gradient(state, time + node * step).CopyTo(turn);
        ReadOnlySpan<double> shift = evaluator.Run(Routine.Shift, state);
        for (int i = 0; i < turn.Length; i++)
        {
            turn[i] = step * weight * (turn[i] - shift[i]);
        }
    }

    /// <summary>False if the turn is too large to be solved.</summary>
    public bool TurnThroughStages(int stages, ReadOnlySpan<double> mixing)
    {
        Span<double> velocities = stackalloc double[stages * group.Dimension];
        for (int copy = 0; copy < turns.Length; copy++)
        {
            for (int i = 0; i < stages; i++)
            {
                Velocity(stageTurns.AsSpan(i * state.Length), copy, 1, velocities[(i * group.Dimension)..]);
            }

            if (GroupCollocation.TurnLessOne(group, velocities, mixing) is not { } turn)
            {
                return false;
            }

            Turn(copy, turn);
        }

        return true;
    }

    public void Commit()
    {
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

    // The momenta of the copies end the state.
    private Span<double> Velocity(ReadOnlySpan<double> covector, int copy, double k, Span<double> omega)
    {
        for (int i = 0; i < group.Dimension; i++)
        {
            omega[i] = sign * k * covector[state.Length - (turns.Length - copy) * group.Dimension + i];
        }

        return omega;
    }
}
