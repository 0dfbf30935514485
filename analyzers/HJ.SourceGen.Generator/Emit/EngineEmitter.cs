using HJ.SourceGen.Kernels;
using HJ.SourceGen.Model;

namespace HJ.SourceGen.Emit;

/// <summary>Writes a class's kernels and the engine that joins them, as types that only their own file can see.</summary>
internal static class EngineEmitter
{
    /// <summary>Stands for the lines of the suspects, which change whenever the class moves.</summary>
    public const string SuspectsMark = "Suspects = \"\",";

    private static readonly string[] Usings =
    [
        "using global::HJ.CompilerServices;",
        "using global::System.Runtime.CompilerServices;",
        "using U = global::System.Runtime.CompilerServices.Unsafe;",
        "",
    ];

    public static void Write(CodeWriter code, SystemModel model, Body body, CompiledSystem system) => InNamespace(code, body, () =>
    {
        code.Block("file static class Kernels", () =>
        {
            code.Block("private static readonly Description Description = new()", () => code.Lines(
            [
                .. Description(model, body, system.Facts, Literals.Of(model.Settings.Copies)),
                $"Coordinates = {Lines(body.Coordinates)},",
                $"Casimirs = {Lines(system.Facts.Casimirs)},",
                .. system.FixedStep is { } scheme ? Scheme(scheme.Scheme, scheme.Order, scheme.IsSymmetric, model.Settings) : [],
            ]), "};");
            code.Line();
            string adaptive = system.Adaptive is null ? "null" : "AdaptiveMethod.Collocation(new AdaptiveKernel())";
            code.Line("public static readonly Engine Engine =");
            code.Line($"    Engine.Of(Description, new SystemKernel(), {Method(system.FixedStep)}, {adaptive});");
        });

        foreach (CompiledKernel kernel in new[] { system.System, system.FixedStep?.Kernel, system.Adaptive }.OfType<CompiledKernel>())
        {
            code.Line();
            KernelEmitter.Write(code, kernel);
        }
    });

    /// <summary>Writes the namespace, with the accessors and then some types, of which the first needs no mark of its own.</summary>
    public static void InNamespace(CodeWriter code, Body body, Action types) => code.Block("namespace HJ.Generated", () =>
    {
        code.Lines(Usings);
        if (body.Accessors.Count > 0)
        {
            code.Line(Marks.GeneratedCode);
            code.Block("file static class Accessors", () => code.Lines(body.Accessors));
            code.Line();
        }

        code.Line(Marks.GeneratedCode);
        types();
    });

    public static IEnumerable<string> Scheme(Scheme scheme, int order, bool isSymmetric, Settings settings) =>
    [
        $"Scheme = global::HJ.Scheme.{scheme},",
        $"Order = {Literals.Of(order)},",
        $"IsSymmetric = {Literals.Of(isSymmetric)},",
        $"SkipsStepCheck = {Literals.Of(!settings.ChecksStep)},",
    ];

    private static string Lines(IEnumerable<string> lines) => Literals.Of(string.Join("\n", lines));

    private static string Method(CompiledScheme? scheme) =>
        scheme is null ? "null" : scheme.Kernel?.Kernel.Contract.Name is { } name ? $"StepMethod.{name}(new {name}Kernel())" : "StepMethod.ExactFlow()";

    private static string Function(OutsideFunction function) =>
        $"new({Literals.Of(function.Name)}, FunctionKind.{function.Kind}, [{string.Join(", ", function.Derivatives.Select(number => Literals.Of(number)))}])";

    public static IEnumerable<string> Description(SystemModel model, Body body, SystemFacts facts, string copies)
    {
        Settings settings = model.Settings;
        yield return $"Name = {Literals.Of(model.Shape.Name)},";
        yield return $"Parameters = {Lines(body.Parameters.Select(parameter => parameter.Name))},";
        yield return $"Requirements = {Lines(facts.Requirements)},";
        yield return $"DerivedParameters = {Literals.Of(body.Parameters.Count(parameter => parameter.IsDerived))},";
        yield return SuspectsMark;
        yield return $"Functions = [{string.Join(", ", body.Functions.Select(Function))}],";
        yield return $"HasForces = {Literals.Of(body.Forces.Count > 0)},";
        yield return $"HasGeneralBracket = {Literals.Of(facts.GeneralBracket is not null)},";
        yield return $"Comparison = Comparison.{(facts.HasWrittenForm ? "WithWritten" : "WithEnergy")},";
        yield return $"IsLagrangian = {Literals.Of(settings.Purpose == Purpose.Lagrangian)},";
        yield return $"Kind = global::HJ.AlgebroidKind.{settings.Kind},";
        yield return $"Group = {(settings.Group is null ? "null" : $"global::HJ.LieGroup.{settings.Group}")},";
        yield return $"Sign = global::HJ.BracketSign.{settings.Sign},";
        yield return $"Copies = {copies},";
        yield return $"Chart = global::HJ.Chart.{facts.Chart},";
    }
}
