using HJ.SourceGen.Algebra;
using HJ.SourceGen.Geometry;
using HJ.SourceGen.Model;
using HJ.SourceGen.Reading.Interpretation;
using Microsoft.CodeAnalysis;

namespace HJ.SourceGen.Reading;

/// <summary>A state that is one array, whose length may be known only at run time.</summary>
internal sealed class ArrayStateReader(ClassMethods methods, Interpreter interpreter, Graph graph) : StateReader(methods, interpreter)
{
    private readonly Dictionary<Signature, Parameters> laidOut = [];
    private readonly List<RunTimeSize> sizes = [];

    public override Expr[] Symbols { get; } = graph.Symbols(1);

    public override Expr Time { get; } = graph.Symbol(Rate.PerStep);

    public override Expr[] Counts => [.. Main.Map.Stripes.Select(stripe => stripe.Count)];

    public override long MomentaLength => Methods.Settings.Group is null ? 0 : Main.Entries.Last().Axes.Length * (Main.Entries.Last().Size ?? 1);

    private Expr State => Symbols[0];

    private Parameters Main => Of(Methods.Main);

    private LoopLog Log => Interpreter.Loops!;

    private Stretches Stretches => Interpreter.Stretches!;

    public override Expr[] Rates(Force force)
    {
        BeginMethod();
        (int index, LocalArrays arrays) = (Array.IndexOf(Main.Entries, force.Target), Interpreter.LocalArrays!);
        (Stripe stripe, Value count) = (Main.Map.Stripes[index], Main.Counts[index]);
        var rates = new LocalArray(stripe, force.At);
        Stretch result = arrays.Parallel(rates, force.Target.Element, count);
        if (!force.Target.IsSpan)
        {
            result.At(0, force.At).Set(Call(force, result));
        }
        else if (Interpreter.Demands.Of(force.At) is null)
        {
            Call(force, result);
        }
        else
        {
            Stretch filled = arrays.Tracked(Storage.History, force.Target.Element, stripe.Count, force.At) with { Length = count };
            Call(force, filled);
            Stretches.Write(result, count, item => filled.At(item, force.At).Get(), force.At);
        }

        return [rates.Contents];
    }

    public override Expr Casimir(IMethodSymbol method)
    {
        if (Signature.TakesWholeState(method))
        {
            return Number(method, WholeState());
        }

        var own = new Signature(method);
        Signature.Require(!own.HasTime, method, $"Give {method.Name} the coordinates of the state as parameters, and no time");
        Expr isAsLong = Functions.Equal(Of(own).Map.Dimension, Main.Map.Dimension);
        Log.Require(TestKind.Holds, $"the parameters of {method.Name} must be as long as the state", isAsLong);
        return Evaluate(own);
    }

    /// <summary>The runtime calls Bracket for each pair. It is read only to see that it is constant, and what it is made of.</summary>
    public override CustomBracket Custom()
    {
        (IMethodSymbol? bracket, IMethodSymbol[] maps) = Methods.Custom();
        ISymbol culprit = maps.FirstOrDefault() ?? (ISymbol)Methods.Type;
        Signature.Require(maps.Length == 0, culprit, "Remove Source and Target: a state whose size is known at run time needs a constant Bracket");
        if (bracket is null)
        {
            return new(Pairs: null, [], []);
        }

        (LoopLog.Mark mark, Expr value, Log.IsRecording) = (Log.Here, 0, false);
        Node i = Log.Open(0, Main.Map.Dimension), j = Log.Open(Wholes.Add(i, 1), Main.Map.Dimension);
        Interpreter.Paths.Rehearse(() => value = Number(bracket, new Real(i), new Real(j), WholeState()));
        Log.IsRecording = true;
        Log.ReturnTo(mark);
        Signature.Require(value.Rate == Rate.PerCall, bracket, "Make Bracket a constant: with a size that is known at run time, it may use i, j "
            + "and the class's numbers and arrays, but neither the state nor a function that the generator cannot read");
        return new([], [], []) { Listed = value };
    }

    public override string SliceOf(string span, Signature.Entry entry)
    {
        int index = Array.IndexOf(Main.Entries, entry);
        return $"{span}.Slice((int)({string.Join(" + ", Main.LengthCodes.Take(index).Prepend("0"))}), (int)({Main.LengthCodes[index]}))";
    }

    public override Body Describe(Body body) => body with { Array = new(new(Main.Map.Spans), new(sizes), string.Join(" + ", Main.LengthCodes)) };

    public override bool HasInertia(Expr energy)
    {
        bool ReadsItself(Node put) => Node.Reachable([put.B]).Contains(Arrays.Get(State, put.A!).Node!);

        return Methods.Settings.Group is not null
            && Arrays.Puts(Derivatives.Gradient(energy, Symbols)[0]).Where(ReadsItself).Select(put => put.A!.K).Distinct().Count() > 1;
    }

    protected override Value ValueOf(Signature signature, Signature.Entry entry)
    {
        Parameters parameters = Of(signature);
        int index = Array.IndexOf(parameters.Entries, entry);
        Stripe stripe = parameters.Map.Stripes[index];
        return entry.IsSpan ? Stretches.Of(State, stripe, entry.Element, parameters.Counts[index], entry.Parameter.Name)
            : Defaults.Vector(entry.Element, Arrays.Get(State, stripe.Addresses(0)));
    }

    private Stretch WholeState()
    {
        Expr n = Main.Map.Dimension;
        ITypeSymbol number = Methods.Compilation.GetSpecialType(SpecialType.System_Double);
        return Stretches.Of(State, new(graph, 0, n, 1, n), number, Stretches.ValueOf(n), "the state");
    }

    private Parameters Of(Signature signature) =>
        laidOut.TryGetValue(signature, out Parameters? known) ? known : laidOut[signature] = Lay(signature);

    private Parameters Lay(Signature signature)
    {
        Signature.Entry[] entries = [.. signature.Entries.Where(entry => !entry.IsTime)];
        (Value Count, string Code)[] counts = [.. entries.Select(SizeOf)];
        StateSpan[] spans = [.. entries.Select(entry => new StateSpan(entry.Parameter.Name, new(entry.Axes), entry.IsSpan))];
        var map = new StateMap(graph, spans, [.. counts.Select(size => AsNumber(signature.Method, size.Count))]);
        string[] lengths = [.. entries.Select((entry, i) => $"{Literals.Of(entry.Axes.Length)}L * {counts[i].Code}")];
        return new(entries, map, [.. counts.Select(size => size.Count)], lengths);
    }

    private (Value Count, string Code) SizeOf(Signature.Entry entry)
    {
        if (entry.SizeName is not { } name)
        {
            return (new Whole(entry.Size ?? 1), Literals.Of(entry.Size ?? 1));
        }

        (Value count, string code) = Interpreter.OuterMembers.Size(name, entry.Parameter);
        if (!sizes.Exists(size => size.Name == name))
        {
            sizes.Add(new(name, code));
        }

        return (count, code);
    }

    /// <summary>The parameters of a method in the state, with the number of items in each and C# for its number of coordinates.</summary>
    private sealed record Parameters(Signature.Entry[] Entries, StateMap Map, Value[] Counts, string[] LengthCodes);
}
