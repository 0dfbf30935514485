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
    /// <summary>Which of the model's readings it is made of, or null if it has no integrator.</summary>
    public int? Reading { get; init; }

    /// <summary>The integrator of the first reading that has one. If none has, the last refusal is reported.</summary>
    public static Output Of(SystemModel model, CancellationToken cancellation)
    {
        Refusal? refusal = null;
        foreach ((Body body, int reading) in Candidates(model))
        {
            Output output = Of(model, body, reading, cancellation);
            if (output.Reading is not null)
            {
                return output;
            }

            // An unrolled body that is refused for more than its size is at fault either way.
            refusal = output.Refusal!;
            if (body.Layout is null && refusal.Reason != Reason.TooLarge)
            {
                break;
            }
        }

        return new(model.Shape.HintName, ClassPart(model with { Readings = new([]) }).ToString(), refusal);
    }

    /// <summary>The text with the lines of its suspects.</summary>
    public string With(string suspects) =>
        suspects.Length == 0 ? Text : Text.Replace(EngineEmitter.SuspectsMark, $"Suspects = {Literals.Of(suspects)},");

    /// <summary>The readings, and then once more for collocation any that would get the series without asking for it.</summary>
    private static IEnumerable<(Body Body, int Reading)> Candidates(SystemModel model)
    {
        (Body Body, int Reading)[] readings = [.. model.Readings.Select((body, reading) => (body, reading))];
        return readings.Concat(
            from each in readings
            where SchemeChoice.GetsSeriesUnasked(model.Settings, each.Body)
            select (each.Body with { IsTooLargeForSeries = true }, each.Reading));
    }

    private static Output Of(SystemModel model, Body body, int reading, CancellationToken cancellation)
    {
        try
        {
            CompiledSystem system = Compile(model.Settings, body, cancellation);
            CodeWriter code = ClassPart(model with { Readings = new([body]) });
            code.Line();
            new EngineEmitter(code, model, body, system).Write();
            Refusal? warning = system.Facts.GeneralBracket is { } names ? new(Reason.NotPoisson, "Bracket", new([names])) : null;
            return new(model.Shape.HintName, code.ToString(), warning) { Reading = reading };
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            return new(model.Shape.HintName, "", RefusalFor(error, model.Settings, body));
        }
    }

    private static CodeWriter ClassPart(SystemModel model)
    {
        var code = new CodeWriter();
        code.Lines(Marks.Header);
        ClassEmitter.Write(code, model);
        return code;
    }

    private static Refusal RefusalFor(Exception error, Settings settings, Body body) => error switch
    {
        RefusalException refused => refused.Refusal,
        TooLargeException => new(Reason.TooLarge, null, new([error.Message, AdviceOnSize(settings)])),
        MissingDerivativeException missing => new(Reason.WrongScheme, Settings.Place, new(
        [
            settings.Scheme.ToString(),
            $"needs a derivative of {body.Functions[missing.Function].Name} that no [Derivative] gives",
        ])),
        _ => new(Reason.Internal, null, new([$"{error.GetType().Name}: {error.Message}"])),
    };

    private static string AdviceOnSize(Settings settings) => settings switch
    {
        { Scheme: Scheme.Taylor, NamesScheme: true } => "Choose a lower Order or Scheme.Collocation, or make the system smaller",
        { Chart: not ChartKind.Auto } => "Remove the setting Chart, or make the system smaller",
        _ => "Make the system smaller, or its energy shorter",
    };

    private static CompiledSystem Compile(Settings settings, Body body, CancellationToken cancellation)
    {
        (Problem problem, Kernel system, SystemFacts facts) = Deriver.Derive(settings, body, cancellation);
        if (settings.Purpose == Purpose.GeneratingFunction)
        {
            return new(Linker.Link(system), facts, FixedStep: null, Adaptive: null);
        }

        problem.Graph.RenewBudget();
        DerivedScheme scheme = SchemeList.Derive(problem);
        LinkedKernel? kernel = scheme.Kernel is null ? null : Linker.Link(scheme.Kernel);
        var fixedStep = new CompiledScheme(kernel, problem.Settings.Scheme, scheme.Order, scheme.IsSymmetric);
        problem.Graph.RenewBudget();
        return new(Linker.Link(system), facts, fixedStep, Linker.Link(Adaptive.Derive(problem)));
    }
}
