using HJ.SourceGen.Algebra;
using HJ.SourceGen.Model;
using HJ.SourceGen.Reading.Interpretation;
using Microsoft.CodeAnalysis;

namespace HJ.SourceGen.Reading;

/// <summary>What a class says of its own bracket.</summary>
/// <param name="Pairs">The pairs i &lt; j whose bracket is not 0, or null if it has no Bracket.</param>
/// <param name="Entries">Their brackets.</param>
/// <param name="Maps">The source and the target, if it has them.</param>
internal sealed record CustomBracket((int I, int J)[]? Pairs, Expr[] Entries, Expr[] Maps)
{
    /// <summary>The bracket of any pair, if the runtime is to list them.</summary>
    public Expr Listed { get; init; }
}

/// <summary>Hands the state to the class's methods, and takes what they give for each coordinate.</summary>
internal abstract class StateReader(ClassMethods methods, Interpreter interpreter)
{
    public abstract Expr[] Symbols { get; }

    public abstract Expr Time { get; }

    public virtual Expr[] Covector => [];

    /// <inheritdoc cref="Formulas.Counts"/>
    public virtual Expr[] Counts => [];

    /// <summary>How many coordinates at the end of the signature are the momenta of a group.</summary>
    public virtual long MomentaLength => methods.Settings.MomentaLength;

    /// <inheritdoc cref="Reading.PicksFromState"/>
    public bool IsPickedFrom { get; protected set; }

    protected ClassMethods Methods => methods;

    protected Interpreter Interpreter => interpreter;

    /// <summary>The value of a method whose parameters make up the state.</summary>
    public Expr Evaluate(Signature signature) =>
        Number(signature.Method, [.. signature.Entries.Select(entry => entry.IsTime ? new Real(Time) : ValueOf(signature, entry))]);

    /// <summary>What a force adds to the rate of each of the <see cref="Symbols"/>.</summary>
    public abstract Expr[] Rates(Force force);

    public abstract Expr Casimir(IMethodSymbol method);

    public abstract CustomBracket Custom();

    /// <summary>C# for the part of a span, as long as the state, that a parameter of the energy has.</summary>
    public abstract string SliceOf(string span, Signature.Entry entry);

    /// <summary>The body, with what it must know of the state.</summary>
    public abstract Body Describe(Body body);

    /// <inheritdoc cref="Reading.HasInertia"/>
    public virtual bool HasInertia(Expr energy) => false;

    protected abstract Value ValueOf(Signature signature, Signature.Entry entry);

    protected Expr Number(IMethodSymbol method, params Value[] arguments)
    {
        BeginMethod();
        return AsNumber(method, interpreter.Call(method, arguments));
    }

    protected void BeginMethod() => interpreter.Loops?.History.BeginMethod();

    protected Expr AsNumber(IMethodSymbol method, Value value) => interpreter.Code.AsReal(value, interpreter.Sources.Declaration(method)!);

    protected Value Call(Force force, Value filled) => force.Call(entry => ValueOf(methods.Main, entry), Time, filled);
}
