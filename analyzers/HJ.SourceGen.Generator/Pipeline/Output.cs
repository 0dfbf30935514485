using HJ.SourceGen.Algebra;
using HJ.SourceGen.Derivation;
using HJ.SourceGen.Emit;
using HJ.SourceGen.Kernels;
using HJ.SourceGen.Model;
using HJ.SourceGen.Schemes;

namespace HJ.SourceGen.Pipeline;

/// <summary>The file for one class, and what deriving has to report of it: why it has no integrator, or a warning.</summary>
internal sealed record Output(string HintName, string Text, Refusal? Refusal)
{
    public static Output Of(SystemModel model, CancellationToken cancellation)
    {
        try
        {
            CompiledSystem? system = model.Body is { } body ? Compile(model.Settings, body, cancellation) : null;
            Refusal? warning = system?.Facts.GeneralBracket is { } names ? new(Reason.NotPoisson, "Bracket", new([names])) : null;
            return new(model.Shape.HintName, Write(model, system), warning);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            return new(model.Shape.HintName, Write(model with { Body = null }, null), RefusalFor(error, model));
        }
    }

    /// <summary>The text with the lines of its suspects.</summary>
    public string With(string suspects) => suspects.Length == 0 ? Text : Text.Replace(EngineEmitter.SuspectsMark, $"Suspects = {Literals.Of(suspects)},");

    private static Refusal RefusalFor(Exception error, SystemModel model) => error switch
    {
        RefusalException refused => refused.Refusal,
        TooLargeException => new(Reason.TooLarge, null, new([error.Message, AdviceOnSize(model)])),
        MissingDerivativeException missing => new(Reason.WrongScheme, Settings.Place, new(
        [
            model.Settings.Scheme.ToString(),
            $"needs a derivative of {model.Body!.Functions[missing.Function].Name} that no [Derivative] gives",
        ])),
        _ => new(Reason.Internal, null, new([$"{error.GetType().Name}: {error.Message}"])),
    };

    private static string AdviceOnSize(SystemModel model) => model.Settings switch
    {
        { Scheme: Scheme.Taylor } when model.Body!.Forces.Count == 0 => "Choose a lower Order or Scheme.Collocation, or make the system smaller",
        { Scheme: Scheme.Collocation, Chart: not ChartKind.Auto } => "Remove the setting Chart, or make the system smaller",
        _ => "Make the system smaller, or its energy shorter",
    };

    private static string Write(SystemModel model, CompiledSystem? system)
    {
        var code = new CodeWriter();
        code.Lines(Marks.Header);
        ClassEmitter.Write(code, model);
        if (system is not null)
        {
            code.Line();
            EngineEmitter.Write(code, model, model.Body!, system);
        }

        return code.ToString();
    }

    private static CompiledSystem Compile(Settings settings, Body body, CancellationToken cancellation)
    {
        (Problem problem, Kernel system, SystemFacts facts) = Deriver.Derive(settings, body, cancellation);
        if (settings.Purpose == Purpose.GeneratingFunction)
        {
            return new(Linker.Link(system), facts, FixedStep: null, Adaptive: null);
        }

        problem.Graph.RenewBudget();
        DerivedScheme scheme = SchemeList.Derive(problem);
        var fixedStep = new CompiledScheme(Linker.Link(scheme.Kernel), problem.Settings.Scheme, scheme.Order, scheme.IsSymmetric);
        problem.Graph.RenewBudget();
        return new(Linker.Link(system), facts, fixedStep, Linker.Link(Adaptive.Derive(problem)));
    }
}
