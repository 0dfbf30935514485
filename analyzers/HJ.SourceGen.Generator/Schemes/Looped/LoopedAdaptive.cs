using HJ.SourceGen.Algebra;
using HJ.SourceGen.Derivation;
using HJ.SourceGen.Derivation.Looped;
using HJ.SourceGen.Geometry.Looped;
using HJ.SourceGen.Kernels;
using HJ.SourceGen.Kernels.Looped;
using HJ.SourceGen.Model;
using static HJ.SourceGen.Algebra.Functions;

namespace HJ.SourceGen.Schemes.Looped;

/// <summary>
/// The same scheme as <see cref="Adaptive"/>, with its loops kept. A list of what each pair must resolve would grow faster
/// than the state, so one routine compares all those values at two states, and gives only the largest change.
/// </summary>
internal sealed class LoopedAdaptive(LoopedProblem problem)
{
    // From the middle of a step to its ends, a pole may change by these parts of itself: one that has a sign, and a sum of
    // squares. Either keeps its zeros about as far from the step as the runtime's Lookout does. An angle may move by the third.
    private const double ChangeOfSigned = 0.625, ChangeOfSquare = 1.5, ChangeOfAngle = 4;

    private readonly LoopedStages stages = new(problem, Adaptive.Stages, holdsConditions: false);

    private LoopBasis Basis => problem.Basis;

    public LoopKernel Derive()
    {
        bool IsOpaque(Node node) => node.Op == Op.Call && node.K >= 0 && problem.Functions[(int)node.K].Kind >= FunctionKind.Opaque;
        Watched all = Watched.In(problem.Formulas, IsOpaque);

        // The stages of a Newtonian system have no momenta, and its field needs none.
        Expr[] Known(Expr[] values) => [.. values.Where(value => stages.InverseMasses is null || problem.ReadBy(value).All(problem.Space.IsPosition))];
        var watched = new Watched(Known(all.RealPoles), Known(all.ComplexPoles), Known(all.Angles), Known(all.Switches));
        (StageShape shape, Expr kept, LoopRoutine[] field) = stages.OfState();
        (Expr n, Expr half) = (problem.Dimension, problem.Space.Cut.Half);

        // The kinks inside loops are too many to aim at. They are found from the field's values, as those of an outside function are.
        Expr[] switches = [.. watched.Switches.Where(each => each.Node!.Scope is null)];
        var contract = new AdaptiveContract(
            shape, problem.Space.Model.Blocks.Select(block => block.Structure.CasimirDegree).DefaultIfEmpty(1).Max(),
            stages.IsSwapped ? new([WholeRun.Range(half, half), WholeRun.Range(0, half)]) : new([WholeRun.Range(0, n)]),
            Poles: 0, RealPoles: 0, Angles: 0, switches.Length, switches.Length < watched.Switches.Length || Node.Reachable(problem.Formulas).Exists(IsOpaque))
        {
            Surveys = watched.RealPoles.Length + watched.ComplexPoles.Length + watched.Angles.Length > 0,
            HasWalls = Poles(watched.RealPoles).Any(IsSigned),
        };

        Port[] ports = [Port.Frame, Port.Kept, Port.Input, Port.Output];
        return (problem with { Outside = problem.At(problem.Outside, Variables(Port.Input, 0)) }).SchemeKernel(contract, kept,
        [
            new("InverseMasses", "The constants of q̇ = p/m, if every coordinate moves so.", [Port.Frame, Port.Output])
            {
                Result = stages.InverseMasses ?? 0,
                Length = stages.InverseMasses is null ? 0 : half,
            },
            .. field,
            new("Watch", "All that a step must resolve is in Survey.", ports),
            new("Kinks", "Values that change their sign at the kinks of H.", ports) { Result = Listed(switches.Select(Here)) },
            new("Survey", "The largest changes of the real poles and of the other watched values, each over what a step allows.", ports) { Result = Listed(Survey(watched)) },
            new("Walls", "How many poles are negative.", ports)
            {
                Result = Listed([Expr.Sum(Poles(watched.RealPoles).Where(IsSigned).Select(pole => Scopes.Close(Less(Here(pole), 0), pole.Node!.Scope)))]),
            },
        ]);
    }

    private static bool IsSigned(Expr pole) => !Signs.IsNonNegative(pole);

    private static Expr Larger(Expr a, Expr b) => a.IsZero || b.IsZero ? a + b : Select(Less(a, b), b, a);

    private static Expr Largest(IEnumerable<Expr> changes) =>
        changes.Select(change => change.Node?.Scope is { } scope ? Scopes.Largest(change, scope) : Select(Less(change, 0), -change, change)).Aggregate(default(Expr), Larger);

    private Reader Variables(Port port, Expr start) => address => problem.ReaderOf(port, start)(stages.Arranged(address));

    private Expr Time(int slot) => Arrays.Get(Basis[Port.Kept], Basis.Slot(slot));

    /// <summary>The kept values of these routines are the time, then another time and the variables there.</summary>
    private Expr Here(Expr value) => problem.At(value, Variables(Port.Input, 0), Time(0));

    private Expr There(Expr value) => problem.At(value, Variables(Port.Kept, 2), Time(1));

    private Expr Listed(IEnumerable<Expr> values) => Expr.Sum(values.Select((value, i) => Arrays.Set(Basis.Slot(i), value)));

    /// <summary>A pole with a sign that a condition on the state cuts off, as that of a contact, is passed by right.</summary>
    private IEnumerable<Expr> Poles(Expr[] poles)
    {
        Dictionary<Node, Expr>[] needs = [.. problem.Formulas.Select(formula => Regularity.Needs(formula))];
        bool IsCutOff(Node pole) => (pole.Op == Op.Select && pole.A!.Rate != Rate.PerCall) || needs.Any(each => each.Any(need =>
            need.Value.Rate != Rate.PerCall && need.Key.Op is Op.Power or Op.Pow or Op.Log or Op.Cbrt && Node.Reachable([need.Key.A]).Contains(pole)));
        return poles.Where(pole => !(IsSigned(pole) || pole.Node!.Op == Op.Select) || !IsCutOff(pole.Node!));
    }

    private Expr[] Survey(Watched watched)
    {
        Expr Change(Expr pole) => (Here(pole) / There(pole) - 1) / (IsSigned(pole) ? ChangeOfSigned : ChangeOfSquare);
        return
        [
            Largest(Poles(watched.RealPoles).Select(Change)),
            Largest([.. watched.ComplexPoles.Select(Change), .. watched.Angles.Select(angle => (Here(angle) - There(angle)) / ChangeOfAngle)]),
        ];
    }
}
