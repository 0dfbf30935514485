using HJ.SourceGen.Algebra;
using HJ.SourceGen.Derivation;
using HJ.SourceGen.Geometry;
using HJ.SourceGen.Kernels;
using HJ.SourceGen.Model;
using static HJ.SourceGen.Algebra.Functions;

namespace HJ.SourceGen.Schemes;

/// <summary>
/// The routines that show a varying step what is <see cref="Watched"/>. The poles and angles outside loops are listed. A list
/// of those in loops could grow faster than the state, so one routine compares them at two states, and gives the largest change.
/// </summary>
internal sealed class WatchRoutines
{
    // From the middle of a step to its ends, a pole may change by these parts of itself: one that has a sign, and a sum of
    // squares. Either keeps its zeros about as far from the step as the runtime's Lookout does. An angle may move by the third.
    private const double ChangeOfSigned = 0.625, ChangeOfSquare = 1.5, ChangeOfAngle = 4;

    // The iterations up to which a condition in a loop is listed. Beyond that its kinks are found from the field's values.
    private const int MostListedSwitches = 1 << 16;

    private readonly Point point;
    private readonly Problem problem;
    private readonly Expr time;
    private readonly Watched listed, inLoops;

    public WatchRoutines(Point point, bool isNewtonian)
    {
        (this.point, problem, time) = (point, point.Problem, point.Problem.Graph.Symbol());

        // The stages of a Newtonian system have no momenta, and its field needs none.
        int[] unknown = isNewtonian ? problem.With(Role.Momentum) : [];
        Watched all = Watched.In(problem.Formulas, IsOpaque, Logarithmic()).Where(value => !problem.Coordinates.ReadBy(value).Overlaps(unknown));
        listed = all.Where(value => value.Node!.Scope is null);
        inLoops = all.Where(value => value.Node!.Scope is not null);
        inLoops = inLoops with { RealPoles = [.. WithoutContacts(inLoops.RealPoles)] };
    }

    public WatchShape Shape => new(
        listed.RealPoles.Length + listed.ComplexPoles.Length,
        listed.RealPoles.Length,
        listed.Angles.Length,
        Wholes.Total([listed.Switches.Length, .. inLoops.Switches.Select(ListedCount)]),
        Node.Reachable(problem.Formulas).Exists(IsOpaque) ? 1 : inLoops.Switches.Select(each => Not(IsListed(each))).Aggregate(default(Expr), Or))
    {
        Surveys = Surveys,
        HasWalls = Walls.Any(),
    };

    private bool Surveys => inLoops.RealPoles.Length + inLoops.ComplexPoles.Length + inLoops.Angles.Length > 0;

    private IEnumerable<Expr> Walls => inLoops.RealPoles.Where(IsSigned);

    public IEnumerable<Routine> Routines()
    {
        yield return Watching(
            "Watch",
            "The arguments that a step must resolve, however small their terms in H are.",
            new("0 at a singularity", Here(listed.RealPoles)),
            new("near 0 where a function changes fast", Here(listed.ComplexPoles)),
            new("angles", Here(listed.Angles)));
        yield return Watching("Kinks", "Values that change their sign at the kinks of H.",
            [new("switches", Here(listed.Switches)), .. inLoops.Switches.Select(InLoop)]);
        if (Surveys)
        {
            yield return Survey();
            Expr negative = Expr.Sum(Walls.Select(pole => Scopes.Close(Less(pole, 0), pole.Node!.Scope)));
            yield return Watching("Walls", "How many poles in loops are negative.", new Section("count", Here(negative)));
        }
    }

    private static bool IsSigned(Expr pole) => !Signs.IsNonNegative(pole);

    private static Expr Largest(IEnumerable<Expr> changes) => changes
        .Select(change => Scopes.Largest(change, change.Node?.Scope))
        .Aggregate(default(Expr), (a, b) => a.IsZero || b.IsZero ? a + b : Select(Less(a, b), b, a));

    private bool IsOpaque(Node node) => node.Op == Op.Call && node.K >= 0 && problem.Functions[(int)node.K].Kind >= FunctionKind.Opaque;

    /// <summary>The coordinates whose rates are multiples of themselves. They never reach 0, and the bracket cancels the pole of their logarithm.</summary>
    private Expr[] Logarithmic() => problem.X.At(problem.Space.Blocks
        .Where(block => block.Structure is Geometry.Custom.LogCanonicalBracket).SelectMany(block => block.Indices)
            .Where(i => problem.Forces[i].IsZero));

    /// <summary>Leaves out a pole with a sign that a condition on the state cuts off, as that of a contact. It is passed by right.</summary>
    private IEnumerable<Expr> WithoutContacts(Expr[] poles)
    {
        Node[] conditional =
        [
            .. from formula in poles.Length == 0 ? [] : problem.Formulas
               from need in Regularity.Needs(formula)
               where need.Value.Rate != Rate.PerCall && need.Key.Op is Op.Power or Op.Pow or Op.Log or Op.Cbrt
               select need.Key.A!,
        ];
        HashSet<Node> underConditions = [.. Node.Reachable(conditional.Select(node => (Expr)node))];
        bool IsCutOff(Node pole) => (pole.Op == Op.Select && pole.A!.Rate != Rate.PerCall) || underConditions.Contains(pole);

        return poles.Where(pole => !(IsSigned(pole) || pole.Node!.Op == Op.Select) || !IsCutOff(pole.Node!));
    }

    private Expr IsListed(Expr inLoop) => Less(problem.Iterations.Of(inLoop.Node!.Scope!).Count, MostListedSwitches + 1);

    private Expr ListedCount(Expr inLoop) => Select(IsListed(inLoop), problem.Iterations.Of(inLoop.Node!.Scope!).Count, 0);

    /// <summary>The value of a switch in each iteration of its loop.</summary>
    private Section InLoop(Expr value)
    {
        (Node scope, Expr count) = (value.Node!.Scope!, ListedCount(value));
        Node address = Stripe.Alone(problem.Graph, count, 1).Address(problem.Iterations.Of(scope).Number);
        Expr array = Scopes.Close(Arrays.Put(address, Select(IsListed(value), Here(value)[0], 0)), scope);
        return Section.OfArray("a switch in each iteration", problem.Graph, LoopForms.SkipIterations(array), count);
    }

    private Expr[] Here(params Expr[] values) => point.At(values, time);

    private Routine Watching(string name, string summary, params Section[] values) => new(name, summary, Rate.PerStep)
    {
        Reads = [point.Y],
        Extras = [new(Port.Kept, 0, Section.One("the time", time))],
        Writes = values,
    };

    private Routine Survey()
    {
        (Point other, Expr otherTime) = (new(problem, point.Places), problem.Graph.Symbol());
        Expr There(Expr value) => other.At([value], otherTime)[0];
        Expr OfPole(Expr pole) => (Here(pole)[0] / There(pole) - 1) / (IsSigned(pole) ? ChangeOfSigned : ChangeOfSquare);
        Expr OfAngle(Expr angle) => (Here(angle)[0] - There(angle)) / ChangeOfAngle;

        Routine survey = Watching(
            "Survey",
            "The largest changes of the values in loops, each over what a step allows.",
            Section.One("of a real pole", Largest(inLoops.RealPoles.Select(OfPole))),
            Section.One("of any other", Largest([.. inLoops.ComplexPoles.Select(OfPole), .. inLoops.Angles.Select(OfAngle)])));
        Section[] otherPoint = [Section.One("the other time", otherTime), other.Y with { Name = "the other y" }];
        return survey with { Extras = [.. survey.Extras, .. PlacedSection.InRow(otherPoint, Port.Kept, start: 1)] };
    }
}
