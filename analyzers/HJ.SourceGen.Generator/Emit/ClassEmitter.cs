using HJ.SourceGen.Model;

namespace HJ.SourceGen.Emit;

/// <summary>Writes the user's class's other part. A class with errors gets members that throw, so that its callers still compile.</summary>
internal static class ClassEmitter
{
    private const string Generated = "global::HJ.CompilerServices.IGenerated";

    public static void Write(CodeWriter code, SystemModel model)
    {
        ClassShape shape = model.Shape;
        string implemented = MemberList.InterfaceOf(model.Settings.Purpose) + (model.Body is null ? "" : ", " + Generated);
        void Nest(int level) => code.Block(shape.Declarations[level] + (level == shape.Declarations.Count - 1 ? " : " + implemented : ""), () =>
        {
            if (level < shape.Declarations.Count - 1)
            {
                Nest(level + 1);
                return;
            }

            MemberList.Of(model.Settings.Purpose).ToList().ForEach(member => WriteMember(code, model, member));
            if (model.Body is { } body)
            {
                WriteReads(code, model.Settings, body);
            }
        });

        code.Block(shape.Namespace is null ? null : "namespace " + shape.Namespace, () => Nest(0));
    }

    private static void WriteMember(CodeWriter code, SystemModel model, GeneratedMember member)
    {
        bool isExplicit = model.Shape.TakenNames.Contains(member.Name);
        string name = isExplicit ? $"{member.Type} {MemberList.InterfaceOf(model.Settings.Purpose)}.{member.Name}" : $"public {member.Type} {member.Name}";
        string statements = model.Body is { } body ? member.Statements(body) : "throw new global::System.InvalidOperationException(\"The build reported errors in this class.\");";
        code.Line("/// <inheritdoc/>");
        code.Line(member.Parameters is null
            ? $"{name} {{ get {{ {statements} }} }}"
            : $"{name}({string.Join(", ", member.Parameters.Select(parameter => isExplicit ? parameter.Split('=')[0].TrimEnd() : parameter))}) {{ {statements} }}");
        code.Line();
    }

    private static void WriteReads(CodeWriter code, Settings settings, Body body)
    {
        string values = "values";
        while (body.Parameters.Select(parameter => parameter.Code).Concat(body.Preconditions.Select(check => check.Code)).Any(text => text.Contains("@" + values)))
        {
            values += "_";
        }

        // Methods that only the generator reads would be reported as unused.
        string[] read = [.. settings.Purpose == Purpose.Lagrangian ? new[] { settings.Method } : [], .. body.Casimirs, .. body.Brackets is null
            ? [] : new[] { "Bracket" }, .. body.HasChart ? new[] { "Source", "Target" } : []];
        code.Line("global::HJ.CompilerServices.Engine " + Generated + ".Engine => global::HJ.Generated.Kernel.Engine;");
        code.Line();
        code.Block($"void {Generated}.ReadParameters(global::System.Span<double> {values})", () =>
        {
            code.Lines(read.Distinct().Select(method => $"_ = nameof(@{method});"));
            code.Lines(body.Preconditions.Select(check => $"{MemberList.Runtime}.Expect({check.Code}, {Literals.Of(check.Name)}, {Literals.Of(check.Message)});"));
            code.Lines(body.Parameters.Select((parameter, i) => $"{values}[{Literals.Of(i)}] = {parameter.Code};"));
        });
    }
}
