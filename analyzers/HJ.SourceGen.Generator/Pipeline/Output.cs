using HJ.SourceGen.Derivation;
using HJ.SourceGen.Emit;
using HJ.SourceGen.Kernels;
using HJ.SourceGen.Model;
using HJ.SourceGen.Schemes;

namespace HJ.SourceGen.Pipeline;

/// <summary>The file for one class, and why it has no integrator, if so.</summary>
internal sealed record Output(string HintName, string Text, Refusal? Refusal)
{
    public static Output Of(SystemModel model, CancellationToken cancellation)
    {
        try
        {
            return new(model.Shape.HintName, Write(model, cancellation), null);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            return new(model.Shape.HintName, Write(model with { Body = null }, cancellation), RefusalFor(error));
        }
    }

    private static Refusal RefusalFor(Exception error) => error switch
    {
        RefusalException refused => refused.Refusal,
        TooLargeException => new(Reason.TooLarge, null, new([error.Message])),
        _ => new(Reason.Internal, null, new([$"{error.GetType().Name}: {error.Message}"])),
    };

    private static string Write(SystemModel model, CancellationToken cancellation)
    {
        var code = new CodeWriter();
        code.Lines(Marks.Header);
        ClassEmitter.Write(code, model);
        if (model.Body is { } body)
        {
            code.Line();
            EngineEmitter.Write(code, model, body, Compile(model.Settings, body, cancellation));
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

        DerivedScheme scheme = SchemeList.Derive(problem);
        var fixedStep = new CompiledScheme(Linker.Link(scheme.Kernel), scheme.Order, scheme.IsSymmetric);
        problem.Graph.RenewBudget();
        return new(Linker.Link(system), facts, fixedStep, Linker.Link(Adaptive.Derive(problem)));
    }
}
