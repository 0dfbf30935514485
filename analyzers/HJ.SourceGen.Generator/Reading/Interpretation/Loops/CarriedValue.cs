using HJ.SourceGen.Algebra;
using Microsoft.CodeAnalysis;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>How a loop hands a value from one iteration to the next. Each way can do what those before it cannot, at a higher cost.</summary>
internal enum Carry
{
    /// <summary>It does not change.</summary>
    Unchanged,

    /// <summary>In an int of the dry run.</summary>
    Whole,

    /// <summary>In a variable of its own type in the dry run.</summary>
    Exact,

    /// <summary>The iterations only add to it, so it is a sum.</summary>
    Sum,

    /// <summary>In the <see cref="Interpretation.History"/>.</summary>
    History,

    /// <summary>In no way. It is an error to use it before it is set again.</summary>
    Lost,
}

/// <summary>One number or object that a loop carries. A vector or a struct has several.</summary>
/// <param name="reader">The interpreter.</param>
/// <param name="initial">Its value before the loop.</param>
/// <param name="at">The loop.</param>
internal sealed class CarriedValue(Interpreter reader, Value initial, SyntaxNode at)
{
    private ITypeSymbol? type;
    private Expr increment;
    private Value? current;
    private Unusable? lost;

    public Carry Carry { get; private set; }

    /// <summary>The dry run's variable, which has the value or its slot.</summary>
    public Local Variable { get; private set; }

    /// <summary>What stands for a sum so far.</summary>
    public Node? Symbol { get; private set; }

    /// <summary>Its value at the start of an iteration.</summary>
    public Value Current => current ?? initial;

    /// <summary>The new value that an iteration has put into the history, if there is one, and how to read it there.</summary>
    public (Node Value, Expr Read)? Written { get; private set; }

    private LoopLog Log => reader.Loops!;

    private DryRunLog DryRun => Log.DryRun;

    private string TypeCode => Carry == Carry.Exact ? type?.Code() ?? "double" : "int";

    private bool IsInDryRun => Carry is Carry.Whole or Carry.Exact or Carry.History;

    /// <summary>Takes the cheapest way that serves for what an iteration leaves, and says whether that is a new one.</summary>
    public bool Widen(Value left)
    {
        if (Carry == Carry.Lost || (Carry == Carry.Unchanged && left.Equals(initial)))
        {
            return false;
        }

        (Carry before, ITypeSymbol? typeBefore) = (Carry, type);
        Carry = (Carry)Math.Max((int)Carry, Math.Max((int)Needed(initial), (int)Needed(left)));
        if (Carry is Carry.Sum or Carry.History && !(RunTimeCode.IsNumber(initial) && RunTimeCode.IsNumber(left)))
        {
            Carry = Carry.Lost;
        }

        lost ??= left == TrackedArrays.ChosenByState ? TrackedArrays.ChosenByState : null;
        return Carry != before || !type.Same(typeBefore);
    }

    /// <summary>A sum that is read, or does more than add, needs its history.</summary>
    public void KeepHistory() => Carry = Carry.History;

    /// <summary>Gives the dry run's variable its first value.</summary>
    public void BeforeLoop() => Variable = IsInDryRun ? DryRun.Variable(TypeCode, Log.Condition, Stored(initial)) : default;

    public void BeginIteration()
    {
        Symbol = Carry == Carry.Sum ? Log.Graph.Symbol().Node : null;
        current = Symbol is null ? Loaded() : new Real(Symbol);
    }

    /// <summary>Hands on what an iteration leaves. For a sum it returns the increment, or null if there is none.</summary>
    public Expr? EndIteration(Value left)
    {
        if (IsInDryRun)
        {
            object stored = Stored(left);
            DryRun.Change(Variable, 1, $"{Variable} = ", stored);
            Written = Carry == Carry.History ? Log.History.AsRead((Expr)stored, reader.Code.AsReal(left, at)) : null;
        }

        Expr? added = Symbol is null ? 0 : new Increments(Symbol).Of(reader.Code.AsReal(left, at));
        increment = added ?? 0;
        return added;
    }

    /// <summary>A sum takes from the history what the iteration has put there, and so need not work it out again.</summary>
    public void Reuse((Node Value, Expr Read) written) => increment = increment.Rewrite(
        (node, _, _, _) => node == written.Value ? written.Read : default(Expr?), node => node.Id >= written.Value.Id);

    public Value AfterLoop(Node loop) => Carry == Carry.Sum ? new Real(reader.Code.AsReal(initial, at) + Scopes.Sum(loop, increment)) : Loaded();

    private Carry Needed(Value value)
    {
        if (Log.IsRecording && reader.Code.AsWhole(value) is not null)
        {
            return Carry.Whole;
        }

        ITypeSymbol? own = value is Whole ? reader.Sources.Compilation.GetSpecialType(SpecialType.System_Int64) : (value as RunTime)?.Type;
        bool canBeDeclared = own is null || (reader.Reads.CanNameType(own) && !own.IsRefLikeType && (type is null || type.Same(own)));
        if (Log.IsRecording && canBeDeclared && value is not (Composite or Stretch) && reader.Code.Of(value, own) is { } code
            && reader.Reads.IsPerCall(code))
        {
            type ??= own;
            return Carry.Exact;
        }

        return RunTimeCode.IsNumber(value) ? Carry.Sum : Carry.Lost;
    }

    /// <summary>What the dry run's variable is set to for a value.</summary>
    private object Stored(Value value) => Carry switch
    {
        Carry.Whole => reader.Code.AsWhole(value)!.Value,
        Carry.Exact => new UserCode(reader.Code.Of(value is Whole whole && type is null ? new Real(whole.Number) : value, type)!),
        _ => Log.History.Write([reader.Code.AsReal(value, at)], isNeeded: reader.Paths.Condition),
    };

    private Value Loaded()
    {
        if (!IsInDryRun)
        {
            return Carry == Carry.Unchanged
                ? initial : lost ?? new Unusable("a delegate, a list or an object that a loop of run-time length replaces");
        }

        if (Carry != Carry.Exact)
        {
            Expr whole = DryRun.Whole(1, Variable);
            return new Real(Carry == Carry.Whole ? whole : Log.History.Read(whole, 1)[0]);
        }

        Expr recorded = DryRun.Other(TypeCode, 1, Variable);
        if (type is null)
        {
            return reader.Code.OfDryRun(recorded);
        }

        string token = type.IsNumber() ? reader.Reads.Outside.Token(recorded, isWhole: true) : reader.Reads.Outside.Token(recorded, at);
        return new RunTime(type) { Code = $"(({TypeCode}){token})" };
    }
}
