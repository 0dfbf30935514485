using HJ.SourceGen.Algebra;
using HJ.SourceGen.Derivation;
using HJ.SourceGen.Derivation.Looped;
using HJ.SourceGen.Emit;
using HJ.SourceGen.Emit.Looped;
using HJ.SourceGen.Kernels;
using HJ.SourceGen.Kernels.Looped;
using HJ.SourceGen.Model;
using HJ.SourceGen.Schemes;
using HJ.SourceGen.Schemes.Looped;

namespace HJ.SourceGen.Pipeline;

/// <summary>The file for one class, and what deriving has to report of it: why it has no integrator, or a warning.</summary>
internal sealed record Output(string HintName, string Text, Refusal? Refusal)
{
    /// <summary>Whether it is made of the model's fallback.</summary>
    public bool IsFallback { get; init; }

    public static Output Of(SystemModel model, CancellationToken cancellation)
    {
        try
        {
            (string text, Refusal? warning) = Generate(model, cancellation);
            return new(model.Shape.HintName, text, warning);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            // An unrolled body that is refused for more than its size is at fault either way.
            bool mayHelp = model.Fallback is not null && (error is TooLargeException || model.Body!.Loops is not null);
            return mayHelp ? Of(model with { Body = model.Fallback, Fallback = null }, cancellation) with { IsFallback = true }
                : new(model.Shape.HintName, Generate(model with { Body = null }, cancellation).Text, RefusalFor(error, model));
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

    private static (string Text, Refusal? Warning) Generate(SystemModel model, CancellationToken cancellation)
    {
        var code = new CodeWriter();
        code.Lines(Marks.Header);
        ClassEmitter.Write(code, model);
        if (model.Body is not { } body)
        {
            return (code.ToString(), null);
        }

        code.Line();
        if (body.Loops is not null)
        {
            LoopedEngineEmitter.Write(code, model, body, CompileLooped(model.Settings, body, cancellation));
            return (code.ToString(), null);
        }

        CompiledSystem system = Compile(model.Settings, body, cancellation);
        EngineEmitter.Write(code, model, body, system);
        return (code.ToString(), system.Facts.GeneralBracket is { } names ? new(Reason.NotPoisson, "Bracket", new([names])) : null);
    }

    private static LoopedSystem CompileLooped(Settings settings, Body body, CancellationToken cancellation)
    {
        var deriver = new LoopedDeriver(settings, body, cancellation);
        LoopedProblem problem = deriver.Problem;
        LoopKernel fixedStep = problem.Settings.Scheme == Scheme.Splitting ? new LoopedSplitting(problem).Derive() : LoopedCollocation.Derive(problem);
        return new(deriver.Facts, deriver.Layout(), problem.Settings, deriver.SystemKernel(), fixedStep, new LoopedAdaptive(problem).Derive());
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
        var fixedStep = new CompiledScheme(scheme.Kernel is null ? null : Linker.Link(scheme.Kernel), problem.Settings.Scheme, scheme.Order, scheme.IsSymmetric);
        problem.Graph.RenewBudget();
        return new(Linker.Link(system), facts, fixedStep, Linker.Link(Adaptive.Derive(problem)));
    }
}
