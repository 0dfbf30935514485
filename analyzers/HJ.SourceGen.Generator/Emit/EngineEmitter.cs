using HJ.SourceGen.Kernels;
using HJ.SourceGen.Model;

namespace HJ.SourceGen.Emit;

/// <summary>Writes a class's kernels and the engine that joins them, as types that only their own file can see.</summary>
internal sealed class EngineEmitter(CodeWriter code, SystemModel model, Body body, CompiledSystem system)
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

    public void Write() => code.Block("namespace HJ.Generated", () =>
    {
        code.Lines(Usings);
        if (body.Accessors.Count > 0)
        {
            code.Line(Marks.GeneratedCode);
            code.Block("file static class Accessors", () => code.Lines(body.Accessors));
            code.Line();
        }

        code.Line(Marks.GeneratedCode);
        code.Block("file static class Kernels", body.Layout is null ? WriteEngine : WriteEngines);
        var kernels = new KernelEmitter(code);
        foreach (LinkedKernel kernel in system.Kernels)
        {
            code.Line();
            kernels.Write(kernel);
        }
    });

    private static string Lines(IEnumerable<string> lines) => Literals.Of(string.Join("\n", lines));

    private static string Names(string fixedName, string runsName, NameRun[] runs)
    {
        if (runs.All(run => run.Count == 1 && !run.Patterns.Any(NameRun.HasIndex)))
        {
            return $"{fixedName} = {Lines(runs.SelectMany(run => run.Patterns))},";
        }

        return $"{runsName} = [{string.Join(", ", runs.Select(run => $"new({WholeCode.Of(run.Count)}, {Lines(run.Patterns)})"))}],";
    }

    private static string Function(OutsideFunction function) =>
        $"new({Literals.Of(function.Name)}, FunctionKind.{function.Kind}, [{string.Join(", ", function.Derivatives.Select(number => Literals.Of(number)))}])";

    private void WriteEngine()
    {
        code.Block("private static readonly Description Description = new()", () => code.Lines(Description()), "};");
        code.Lines(["", "public static readonly Engine Engine =", $"    {Joined("Description", arguments: "")};"]);
    }

    /// <summary>A class whose loops are kept has an engine for each layout.</summary>
    private void WriteEngines()
    {
        code.Block("private static readonly LayoutShape Shape = new()", () => code.Lines(Shape(body.Layout!)), "};");
        code.Lines(["", "public static readonly EngineCache Engines = new(Shape, Check, Create);", ""]);
        code.Block("private static Engine Create(Layout layout)", () =>
        {
            code.Block("var description = new Description", () => code.Lines(Description()), "};");
            code.Line($"return {Joined("description", arguments: "layout")};");
        });
        code.Lines(["", "// What the sizes must meet. A layout that fails gets no engine."]);
        code.Block("private static void Check(Layout layout, LayoutCheck check)", () =>
            code.Lines(system.Facts.Demands.Select(each => $"check.Holds({Literals.Of(each.Demand)}, {WholeCode.Of(each.Holds)});")));
    }

    private string Joined(string description, string arguments)
    {
        string fixedStep = system.FixedStep switch
        {
            null => "null",
            { Kernel.Kernel.Contract.Name: var name } => $"StepMethod.{name}(new {name}Kernel({arguments}))",
            _ => "StepMethod.ExactFlow()",
        };
        string adaptive = system.Adaptive is null ? "null" : $"AdaptiveMethod.Collocation(new AdaptiveKernel({arguments}))";
        return $"Engine.Of({description}, new SystemKernel({arguments}), {fixedStep}, {adaptive})";
    }

    private IEnumerable<string> Shape(LayoutModel layout)
    {
        static string Of(Table table) =>
            table.Code is null ? "null" : $"new({Literals.Of(table.Name)}, {Literals.Of(table.Axes.Count)}, {Literals.Of(table.IsWhole)})";

        yield return $"Name = {Literals.Of(model.Shape.Name)},";
        yield return $"Sizes = [{string.Join(", ", body.Array?.Sizes.Select(size => Literals.Of(size.Name)) ?? [])}],";
        yield return $"Numbers = {Literals.Of(body.Parameters.Count)},";
        yield return $"Tables = [{string.Join(", ", layout.Tables.Select(Of))}],";
        yield return $"HasBracket = {Literals.Of(body.ListsBracket)},";
        yield return $"Records = [{string.Join(", ", layout.DryRun.Records.Select(each => $"({Literals.Of(each.Wholes)}, {Literals.Of(each.Reals)})"))}],";
        yield return $"RecordsVary = {Literals.Of(layout.DryRun.Varies)},";
    }

    private IEnumerable<string> Description()
    {
        (Settings settings, SystemFacts facts) = (model.Settings, system.Facts);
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
        yield return $"Copies = {WholeCode.Of(facts.Copies)},";
        yield return $"Chart = global::HJ.Chart.{facts.Chart},";
        yield return Names("Coordinates", "CoordinateRuns", facts.Coordinates);
        yield return Names("Casimirs", "CasimirRuns", facts.Casimirs);
        if (system.FixedStep is { } scheme)
        {
            yield return $"Scheme = global::HJ.Scheme.{scheme.Scheme},";
            yield return $"Order = {Literals.Of(scheme.Order)},";
            yield return $"IsSymmetric = {Literals.Of(scheme.IsSymmetric)},";
            yield return $"SkipsStepCheck = {Literals.Of(!settings.ChecksStep)},";
        }
    }
}
