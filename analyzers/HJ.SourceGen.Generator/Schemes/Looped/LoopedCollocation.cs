using HJ.SourceGen.Algebra;
using HJ.SourceGen.Derivation.Looped;
using HJ.SourceGen.Geometry.Looped;
using HJ.SourceGen.Kernels;
using HJ.SourceGen.Kernels.Looped;
using static HJ.SourceGen.Derivation.Looped.LoopedProblem;

namespace HJ.SourceGen.Schemes.Looped;

/// <summary>The same map as <see cref="Collocation"/> in a realisation, with its loops kept. It takes no Casimir from H.</summary>
internal static class LoopedCollocation
{
    private const string LiftSummary = "The variables that collocation moves, and their constants.", ProjectSummary = "The state, from those variables.";

    public static LoopKernel Derive(LoopedProblem problem)
    {
        var stages = new LoopedStages(problem, problem.Settings.Order / 2, problem.HasKinks);
        return problem.Space.Copy is { } copy && problem.Forces.IsZero ? InRealisation(problem, stages, new(problem.Space, copy)) : OnState(problem, stages);
    }

    public static LoopRoutine NoShift(LoopedProblem problem) =>
        Routine("Shift", "This scheme takes no Casimir from H.", 0, problem.Space.Copy is null ? 0 : problem.Dimension);

    private static LoopKernel InRealisation(LoopedProblem problem, LoopedStages stages, LiftedCopies lifted)
    {
        (StageShape shape, Expr kept, LoopRoutine[] field) = stages.OfLifted(lifted);
        Reader input = ReaderOf(problem.X);
        return problem.SchemeKernel(new CollocationContract(problem.HasKinks, shape, lifted.ConstantsLength, lifted.Realisation.Period), kept,
        [
            NoShift(problem),
            Routine("Lift", LiftSummary, lifted.Lift(input), 0),
            Routine("Project", ProjectSummary, lifted.Project(input, problem.ReaderOf(Port.Input, lifted.Length)), 0),
            .. field,
        ]);
    }

    private static LoopKernel OnState(LoopedProblem problem, LoopedStages stages)
    {
        (StageShape shape, Expr kept, LoopRoutine[] field) = stages.OfState();
        (LoopedSpace space, Expr n, Expr half) = (problem.Space, problem.Dimension, problem.Space.Cut.Half);
        Expr Copy(Expr start, Expr count, Expr by) => space.ForEach(start, count, address => Arrays.Set(Shifted(address, by), Arrays.Get(problem.X, address)));
        Expr copy = stages.IsSwapped ? Copy(0, half, half) + Copy(half, half, Wholes.Subtract(0, half)) : Copy(0, n, 0);

        // Each h/m, then each m/h.
        Expr constants = stages.InverseMasses is not { } inverseMasses ? 0 : space.ForEach(0, half, address =>
        {
            Expr k = problem.Basis.StepSize * Arrays.Get(inverseMasses, address);
            return Arrays.Set(Shifted(address, n), k) + Arrays.Set(Shifted(address, Wholes.Add(n, half)), Functions.Select(Functions.Less(1e-300, k * k), 1 / k, 0));
        });
        return problem.SchemeKernel(new CollocationContract(problem.HasKinks, shape, shape.IsNewtonian ? n : 0, LiftPeriod: 0), kept,
            [NoShift(problem), Routine("Lift", LiftSummary, copy + constants, 0), Routine("Project", ProjectSummary, copy, 0), .. field]);
    }
}
