using HJ.SourceGen.Emit.Loops;
using HJ.SourceGen.Model;

namespace HJ.SourceGen.Emit;

/// <summary>Writes the user's class's other part. A class with errors gets members that throw, so that its callers still compile.</summary>
internal static class ClassEmitter
{
    private const string Generated = "global::HJ.CompilerServices.IGenerated";
    private const string Runtime = "global::HJ.CompilerServices.Members";
    private const string DryRun = "global::HJ.CompilerServices.DryRun";
    private const string Refusal = "throw new global::System.InvalidOperationException(\"The build reported errors in this class.\")";

    public static void Write(CodeWriter code, SystemModel model) =>
        code.Block(model.Shape.Namespace is { } name ? "namespace " + name : null, () => WriteType(code, model, level: 0));

    private static string InterfaceOf(SystemModel model) =>
        model.Settings.Purpose == Purpose.GeneratingFunction ? "global::HJ.IGeneratingFunction" : "global::HJ.IHamiltonianSystem";

    private static void WriteType(CodeWriter code, SystemModel model, int level)
    {
        string declaration = model.Shape.Declarations[level];
        if (level < model.Shape.Declarations.Count - 1)
        {
            code.Block(declaration, () => WriteType(code, model, level + 1));
            return;
        }

        code.Block($"{declaration} : {InterfaceOf(model)}{(model.Body is null ? "" : ", " + Generated)}", () =>
        {
            foreach (GeneratedMember member in GeneratedMember.Of(model.Settings.Purpose))
            {
                WriteMember(code, model, member);
            }

            StateEmitter.Write(code, model, Refusal);
            if (model.Body is { } body)
            {
                WriteReads(code, body);
            }
        });
    }

    private static void WriteMember(CodeWriter code, SystemModel model, GeneratedMember member)
    {
        bool isExplicit = model.Shape.TakenNames.Contains(member.Name);
        string name = isExplicit ? $"{member.Type} {InterfaceOf(model)}.{member.Name}" : $"public {member.Type} {member.Name}";
        code.Lines(["/// <inheritdoc/>", Marks.GeneratedCode]);
        if (member.Parameters is null)
        {
            code.Line($"{name} => {(model.Body is null ? Refusal : TableEmitter.Dimension(model.Body))};");
        }
        else
        {
            // An explicit implementation may have no default values.
            IEnumerable<string> parameters = member.Parameters.Select(parameter => isExplicit ? parameter.Split('=')[0].TrimEnd() : parameter);
            code.Block($"{name}({string.Join(", ", parameters)})", () => code.Lines(Statements(model, member).Select(statement => statement + ";")));
        }

        code.Line();
    }

    private static string[] Statements(SystemModel model, GeneratedMember member)
    {
        if (model.Body is null)
        {
            return [Refusal];
        }

        string[] callOfMethod = [$"{Runtime}.Validate(this, x, t)", $"return {Runtime}.CallMethod(this, x, t)"];
        return member.Name switch
        {
            "Energy" when model.Settings.Purpose == Purpose.Hamiltonian => callOfMethod,
            "Evaluate" => ["global::System.ReadOnlySpan<double> x = z", .. callOfMethod],
            "Map" => [$"{Runtime}.Map(this, x, t, inverse: false)"],
            "InverseMap" => [$"{Runtime}.Map(this, x, t, inverse: true)"],
            "Step" => [$"{Runtime}.Advance(this, x, h, 1, t)"],
            _ => [$"{(member.Type == "void" ? "" : "return ")}{Runtime}.{member.Name}(this, {string.Join(", ", member.ParameterNames)})"],
        };
    }

    private static void WriteReads(CodeWriter code, Body body)
    {
        string[] userCode = [.. body.Parameters.Select(parameter => parameter.Code), .. body.Preconditions.Select(check => check.Code),
            .. body.Layout?.Tables.Select(table => table.Code ?? "") ?? []];
        string values = "values";
        while (userCode.Any(text => text.Contains("@" + values)))
        {
            values += "_";
        }

        code.Lines([Marks.GeneratedCode, $"global::HJ.CompilerServices.Engine {Generated}.Engine => global::HJ.Generated.Kernels.{(body.Layout is null ? "Engine" : "Engines.For(this)")};", ""]);
        code.Line(Marks.GeneratedCode);
        code.Block($"void {Generated}.ReadParameters(global::System.Span<double> {values})", () =>
        {
            code.Lines(OnlyRead(body).Distinct().Select(method => $"_ = nameof(@{method});"));
            code.Lines(body.Preconditions.Select(Statement));
            code.Lines(body.Parameters.Select((parameter, i) => $"{values}[{Literals.Of(i)}] = {parameter.Code};"));
            code.Lines(body.Layout is { } loops ? TableEmitter.Values(body, loops, values) : []);
        });
        if (body.Layout is not null)
        {
            WriteLayout(code, body, body.Layout);
        }

        code.Lines(["", Marks.GeneratedCode, $"double {Generated}.CallMethod(global::System.ReadOnlySpan<double> __x, double __t) => {body.Call};"]);
        if (body.CallsOfForces.Count > 0)
        {
            code.Lines(["", Marks.GeneratedCode]);
            code.Block(
                $"bool {Generated}.CallForces(global::System.ReadOnlySpan<double> __x, double __t, global::System.Span<double> __rates)",
                () => code.Lines([.. body.CallsOfForces, "return true;"]));
        }

        if (body.Functions.Count > 0)
        {
            code.Lines(["", Marks.GeneratedCode]);
            code.Block($"double {Generated}.CallFunction(int __function, global::System.ReadOnlySpan<double> __all)", () =>
                code.Block("switch (__function)", () => code.Lines([.. body.Functions.Select(Case), "default: return double.NaN;"])));
        }
    }

    private static void WriteLayout(CodeWriter code, Body body, LayoutModel loops)
    {
        code.Lines(["", Marks.GeneratedCode]);
        code.Block($"void {Generated}.ReadLayout(global::HJ.CompilerServices.LayoutKey __key)", () => code.Lines(TableEmitter.Layout(body, loops, body.Preconditions.Select(Statement))));
        code.Lines(["", "// The loops of the class's methods, with all that does not depend on the state.", Marks.GeneratedCode]);
        code.Block($"void {Generated}.RecordWholes({DryRun} __run)", () => code.Lines(loops.DryRun.OfWholes));
        if (loops.DryRun.Records.Any(record => record.Reals > 0))
        {
            code.Lines(["", Marks.GeneratedCode]);
            code.Block($"void {Generated}.RecordReals({DryRun} __run, global::System.Span<double> __values)",
                () => code.Lines(loops.DryRun.OfReals));
        }

        if (body.ListsBracket)
        {
            code.Lines(["", Marks.GeneratedCode, $"double {Generated}.CallBracket(int i, int j, global::System.ReadOnlySpan<double> x) => Bracket(i, j, x);"]);
        }
    }

    private static string Case(OutsideFunction function, int number) =>
        $"case {Literals.Of(number)}: {{ {string.Concat(function.Used.Select(i => $"double {OutsideFunction.Argument(i)} = __all[{Literals.Of(i)}]; "))}return {function.Code}; }}";

    private static string Statement(Precondition check) => (check.Guard is null ? "" : $"if ({check.Guard}) ")
        + (check.Message is null ? $"{check.Code};" : $"{Runtime}.Expect({check.Code}, {Literals.Of(check.Name!)}, {Literals.Of(check.Message)});");

    /// <summary>The methods that only the generator reads. Unless something names them, they are reported as unused.</summary>
    private static IEnumerable<string> OnlyRead(Body body)
    {
        string[] bracket = body.Brackets is null ? [] : ["Bracket"];
        string[] chart = body.HasChart ? ["Source", "Target"] : [];
        return [.. body.OnlyRead, .. body.Casimirs, .. bracket, .. chart];
    }
}
