using HJ.SourceGen.Model;
using Microsoft.CodeAnalysis;

namespace HJ.SourceGen.Diagnostics;

/// <summary>The diagnostics. Each has a section in docs/diagnostics.md.</summary>
internal static class Rules
{
    public static readonly DiagnosticDescriptor NotPartial = new(
        "HJ0001", "The type must be partial",
        "Add the modifier 'partial' to '{0}', so that the integrator can be generated into it",
        Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor InvalidType = new(
        "HJ0002", "The type cannot hold an integrator",
        "Remove the modifier '{1}' from '{0}', so that the integrator can be generated into it",
        Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor InvalidSetting = new(
        "HJ0003", "An attribute has an invalid setting",
        "{0}",
        Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor MethodNotFound = new(
        "HJ0004", "The method is missing",
        "'{0}' has no method '{1}'. Add it, or give the attribute the name of another.",
        Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor InvalidSignature = new(
        "HJ0005", "The method has an invalid signature",
        "{0}",
        Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor WrongDimension = new(
        "HJ0006", "The state does not fit its kind",
        "The parameters make {0} coordinates. Change them to {1}.",
        Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor CustomNeedsMethods = new(
        "HJ0007", "A custom kind needs its methods",
        "Give '{0}' a method 'double Bracket(int i, int j, ReadOnlySpan<double> x)', or both Source and Target",
        Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor Unsupported = new(
        "HJ0010", "The generator cannot read this",
        "The generator cannot read {0} as mathematics. {1}.",
        Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor NotKnown = new(
        "HJ0011", "A value must be known at compile time",
        "{0} must be known at compile time. Use a constant or the Length of a [Size(n)] span; [Size(n)] also goes on an array of parameters. A loop of run-time length needs collocation or splitting.",
        Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor SideEffect = new(
        "HJ0012", "The method has a side effect",
        "The method writes to {0}, which lives outside it. {1}.",
        Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor Overridable = new(
        "HJ0013", "The method can be overridden",
        "A derived class could override '{0}', and the integrator would not follow. Seal the class or the method, or call a method that is not virtual. "
            + "To choose terms at run time, make each a [Hamiltonian] class and add them with SystemSum.",
        Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor AlwaysFails = new(
        "HJ0014", "The method fails for every state",
        "The method cannot run: {0}. Correct it.",
        Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor ReadingLimit = new(
        "HJ0015", "The method is too long to unroll",
        "The method cannot be read: {0}. Check that its loops and recursion end whatever the state, and shorten them.",
        Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor CannotKeep = new(
        "HJ0016", "The loop cannot be kept", "This loop's length is known only at run time, so it must stay a loop, and it cannot: {0}", Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor TooLarge = new(
        "HJ0020", "The integrator would be too large",
        "The integrator would be too large: {0}. {1}.",
        Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor NoSuchChart = new(
        "HJ0021", "The bracket has no such chart",
        "This custom bracket has no Chart.{0}. Remove the setting Chart.",
        Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor Jacobi = new(
        "HJ0022", "The bracket breaks the Jacobi identity",
        "Bracket breaks the Jacobi identity for {0}, {1} and {2}. Check the signs and coefficients of the brackets among those three.",
        Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor UnknownBracket = new(
        "HJ0023", "The bracket has no known form",
        "The bracket of {0} is not constant, linear, affine or log-canonical. Choose Scheme.Collocation, change the coordinates, or give the class its own Source and Target.",
        Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor NotDualPair = new(
        "HJ0024", "Source and Target are no dual pair",
        "Source and Target are no dual pair: {0}. Correct the maps.",
        Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor NotCasimir = new(
        "HJ0025", "The function is no Casimir",
        "'{0}' is no Casimir: its bracket with {1} is not 0. Correct it, or remove [Casimir].",
        Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor NotQuadratic = new(
        "HJ0026", "The Lagrangian is not quadratic in the velocities",
        "The Lagrangian is not quadratic in the velocity {0}. Write the Hamiltonian instead.",
        Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor SingularLagrangian = new(
        "HJ0027", "The Lagrangian is singular",
        "The mass matrix of the velocities {0} is singular. Give each velocity a kinetic energy, or remove the coordinates that a constraint fixes.",
        Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor DoesNotSplit = new(
        "HJ0028", "The energy does not split",
        "The term {0} has no exact flow that splitting knows. Choose Scheme.Collocation or Scheme.Taylor.",
        Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor WrongScheme = new(
        "HJ0029", "The scheme cannot take this class",
        "Scheme.{0} {1}. Remove the settings Scheme and Chart, which leaves plain collocation.",
        Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor Internal = new(
        "HJ0099", "The generator failed",
        "The generator failed with {0}. This is its own fault: please report it, with this class.",
        Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor IntegerDivision = new(
        "HJ0101", "Integer division drops the fraction",
        "'{0}' divides integers and drops the fraction. Write one side as a double, or cast the quotient to double if that is meant.",
        Category, DiagnosticSeverity.Warning, true);

    public static readonly DiagnosticDescriptor Kink = new(
        "HJ0102", "The order drops at a kink",
        "This is integrated piece by piece, and a fixed step that crosses the kink has a lower order. Use Propagate or a smooth form, or suppress this warning.",
        Category, DiagnosticSeverity.Warning, true);

    public static readonly DiagnosticDescriptor ParameterOrder = new(
        "HJ0103", "A momentum stands before a position",
        "'{0}' looks like a momentum but stands before '{1}'. Put all positions first, then all momenta in the same order.",
        Category, DiagnosticSeverity.Warning, true);

    public static readonly DiagnosticDescriptor CopiedStruct = new(
        "HJ0104", "A stepper cannot see this change",
        "'{1}' has a copy of the struct '{0}', so it does not see this change. Set '{1}.System = {0}' afterwards, or make the system a class.",
        Category, DiagnosticSeverity.Warning, true);

    public static readonly DiagnosticDescriptor NotPoisson = new(
        "HJ0105", "The steps are Poisson only to their order",
        "The bracket of {0} has no known form, so fixed steps are Poisson maps only to the method's order, and the energy may drift. Use Propagate or a high order, or suppress this warning.",
        Category, DiagnosticSeverity.Warning, true);

    public static readonly DiagnosticDescriptor DebugBuild = new(
        "HJ0201", "The integrator is not optimised",
        "The integrator of '{0}' is built without optimisation, and runs about five times slower. Build with -c Release, or set <Optimize>true</Optimize>.",
        Category, DiagnosticSeverity.Info, true);

    private const string Category = "HJ";

    public static Diagnostic Report(Refusal refusal, Location at) => refusal.Reason == Reason.NeverFinite
        ? Diagnostic.Create(AlwaysFails, at, "its value is not finite for any state")
        : Diagnostic.Create(Of(refusal.Reason), at, [.. refusal.Arguments]);

    private static DiagnosticDescriptor Of(Reason reason) => reason switch
    {
        Reason.InvalidSetting => InvalidSetting,
        Reason.WrongScheme => WrongScheme,
        Reason.NotPoisson => NotPoisson,
        Reason.WrongDimension => WrongDimension,
        Reason.TooLarge => TooLarge,
        Reason.NoSuchChart => NoSuchChart,
        Reason.Jacobi => Jacobi,
        Reason.UnknownBracket => UnknownBracket,
        Reason.NotDualPair => NotDualPair,
        Reason.NotCasimir => NotCasimir,
        Reason.NotQuadratic => NotQuadratic,
        Reason.SingularLagrangian => SingularLagrangian,
        Reason.DoesNotSplit => DoesNotSplit,
        _ => Internal,
    };
}
