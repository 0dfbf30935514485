using HJ.SourceGen.Algebra;
using HJ.SourceGen.Kernels.Looped;
using HJ.SourceGen.Model;

namespace HJ.SourceGen.Emit.Looped;

/// <summary>Writes what makes an engine for each layout of a class, and its kernels.</summary>
internal static class LoopedEngineEmitter
{
    public static void Write(CodeWriter code, SystemModel model, Body body, LoopedSystem system) => EngineEmitter.InNamespace(code, body, () =>
    {
        code.Block("file static class Kernels", () =>
        {
            code.Block("private static readonly LayoutShape Shape = new()", () => code.Lines(Shape(model, body, body.Loops!)), "};");
            code.Lines(["", "public static readonly EngineCache Engines = new(Shape, Check, Create);", ""]);
            code.Block("private static Engine Create(Layout layout)", () =>
            {
                code.Block("var description = new Description", () => code.Lines(Description(model, body, system)), "};");
                string scheme = system.FixedStep.Contract.Name;
                code.Line($"return Engine.Of(description, new SystemKernel(layout), StepMethod.{scheme}(new {scheme}Kernel(layout)), AdaptiveMethod.Collocation(new AdaptiveKernel(layout)));");
            });
            code.Lines(["", "// The loops of the class's methods with their indices alone. A layout that fails gets no engine.", Marks.Called]);
            code.Block("private static void Check(Layout layout, LayoutCheck check)", () => code.Lines(["ref int words = ref layout.Words;", .. Checks(system)]));
        });

        var kernels = new LoopKernelEmitter(code);
        foreach (LoopKernel kernel in new[] { system.System, system.FixedStep, system.Adaptive })
        {
            code.Line();
            kernels.Write(kernel);
        }
    });

    private static IEnumerable<string> Shape(SystemModel model, Body body, LoopModel loops)
    {
        static string Of(Table table) => table.Code is null ? "null" : $"new({Literals.Of(table.Name)}, {Literals.Of(table.Axes.Count)}, {Literals.Of(table.IsWhole)})";
        yield return $"Name = {Literals.Of(model.Shape.Name)},";
        yield return $"Sizes = [{string.Join(", ", loops.Sizes.Select(size => Literals.Of(size.Name)))}],";
        yield return $"Numbers = {Literals.Of(body.Parameters.Count)},";
        yield return $"Tables = [{string.Join(", ", loops.Tables.Select(Of))}],";
        yield return $"HasBracket = {Literals.Of(body.Brackets is not null)},";
    }

    private static IEnumerable<string> Description(SystemModel model, Body body, LoopedSystem system)
    {
        static string Runs(NameRun[] runs) => string.Join(", ", runs.Where(run => run.Patterns.Length > 0)
            .Select(run => $"new({WholeCode.Of(run.Count)}, {Literals.Of(string.Join("\n", run.Patterns))})"));
        return
        [
            .. EngineEmitter.Description(model, body, system.Facts, WholeCode.Of(system.Layout.Copies)),
            $"CoordinateRuns = [{Runs(system.Layout.Coordinates)}],",
            $"CasimirRuns = [{Runs(system.Layout.Casimirs)}],",
            .. EngineEmitter.Scheme(system.Settings.Scheme, system.Settings.Order, isSymmetric: true, system.Settings),
        ];
    }

    private static List<string> Checks(LoopedSystem system)
    {
        string Call(int number, string[] arguments)
        {
            (TestKind kind, string text) = system.Layout.Tests[number];
            return $"check.{kind}({string.Join(", ", text.Length == 0 ? arguments : arguments.Prepend(Literals.Of(text)))})";
        }

        var variables = new Variables(system.System.Basis, scratch: null, isPass: false);
        Node none = system.System.Basis.Time.Node!;
        return variables.InScope(null, () => system.Layout.Checks.SelectMany(checks =>
            new LoopWriter(variables, [], Call).Write(new(null, [.. Schedule.SinksOf(checks, none)], splitsPasses: false))));
    }
}
