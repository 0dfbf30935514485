using HJ.SourceGen.Model;

namespace HJ.SourceGen.Emit;

/// <summary>Writes the two methods that build a state from the energy's own parameters, and read those back.</summary>
internal static class StateEmitter
{
    private const string Parts = "global::HJ.CompilerServices.StateParts";

    // A tuple's element may not have one of these names.
    private static readonly string[] Reserved = ["CompareTo", "Deconstruct", "Equals", "GetHashCode", "Rest", "ToString"];

    public static void Write(CodeWriter code, SystemModel model, string refusal)
    {
        EquatableArray<StateParameter> parameters = model.StateParameters;
        bool hasVelocities = model.Settings.Purpose == Purpose.Lagrangian;
        string time = "t";
        while (parameters.Any(parameter => parameter.Name == time))
        {
            time += "_";
        }

        (string timeParameter, string timeArgument) = hasVelocities ? ($", double {time} = 0", time) : ("", "0");
        if (parameters.Count > 0 && !model.Shape.TakenNames.Contains(StateParameter.ToState))
        {
            string puts = string.Concat(parameters.Select(parameter => $".Put<{parameter.Item}>({Literals.Of(parameter.Name)}, {(parameter.IsSpan ? $"@{parameter.Name}" : $"new[] {{ @{parameter.Name} }}")})"));
            string declared = string.Join(", ", parameters.Select(parameter => $"{(parameter.IsSpan ? $"global::System.ReadOnlySpan<{parameter.Item}>" : parameter.Item)} @{parameter.Name}"));
            code.Lines([$"/// <summary>A new state with these coordinates{(hasVelocities ? ". Their velocities become its momenta" : "")}.</summary>", Marks.GeneratedCode]);
            code.Lines([$"public double[] {StateParameter.ToState}({declared}{timeParameter}) =>", $"    {(model.Body is null ? refusal : $"{Parts}.Empty(this){puts}.Finish({timeArgument})")};", ""]);
        }

        if (parameters.Count > 0 && !model.Shape.TakenNames.Contains(StateParameter.FromState))
        {
            // A lone part is no tuple, and is then its parentheses' only content.
            string takes = string.Join(", ", parameters.Select(parameter => $"parts.Take<{parameter.Item}>({Literals.Of(parameter.Name)}){(parameter.IsSpan ? "" : "[0]")}"));
            string type = parameters.Count == 1 ? TypeOf(parameters[0]) : $"({string.Join(", ", parameters.Select(Element))})";
            code.Lines([$"/// <summary>The parts of a state{(hasVelocities ? ", with velocities for its momenta" : "")}.</summary>", Marks.GeneratedCode]);
            code.Block($"public {type} {StateParameter.FromState}(global::System.ReadOnlySpan<double> x{timeParameter})", () =>
                code.Lines(model.Body is null ? [refusal + ";"] : [$"{Parts} parts = {Parts}.Of(this, x, {timeArgument});", $"return ({takes});"]));
            code.Line();
        }
    }

    private static string TypeOf(StateParameter parameter) => parameter.Item + (parameter.IsSpan ? "[]" : "");

    private static string Element(StateParameter parameter) =>
        TypeOf(parameter) + (Reserved.Contains(parameter.Name) || parameter.Name.StartsWith("Item", StringComparison.Ordinal) ? "" : $" @{parameter.Name}");
}
