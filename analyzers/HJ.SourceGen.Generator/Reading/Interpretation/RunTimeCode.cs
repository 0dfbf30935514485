using HJ.SourceGen.Algebra;
using Microsoft.CodeAnalysis;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>A value with the type that C# gives it.</summary>
internal readonly record struct Typed(Value Value, ITypeSymbol? Type);

/// <summary>Goes between values and the C# that computes them in the user's class at run time.</summary>
internal sealed class RunTimeCode(RunTimeReads reads, Paths paths, LoopLog? loops)
{
    private const int LongestCode = 1000;

    /// <summary>Whether sums of parameters are left to C# wherever they meet the state. The checks of a bracket need them as algebra.</summary>
    public bool LeavesSums { get; set; }

    public Expr AsReal(Value value, SyntaxNode at) => value switch
    {
        Real real => real.Expr,
        Whole whole => whole.Number,
        RunTime { Code: { } code } number when number.Type.IsNumber() =>
            WordOf(code, number.Type, number.Condition) ?? reads.Number($"(double){code}", code, number.Condition, number.Type.IsInteger()),
        _ => throw Refusals.CannotUse(value, at),
    };

    public static bool IsNumber(Value value) => value is Real or Whole || (value is RunTime other && other.Type.IsNumber());

    /// <summary>The numbers in a double, a vector or a matrix, in the order of its type.</summary>
    public Expr[] Components(Value value, ITypeSymbol type, SyntaxNode at) => value is Composite { Fields: var fields } && type.Parts() is { } parts
        ? [.. parts.SelectMany(part => Components(fields[part.Name], part.Type, at))]
        : [AsReal(value, at)];

    /// <summary>A number that feeds a jump. Rearranged, arithmetic on parameters could land on its other side, so C# computes it.</summary>
    public Expr Exact(Value value, SyntaxNode at) =>
        value is Real { Expr: { Node: not null, Rate: Rate.PerCall }, Code: { Length: < LongestCode } code } real && !OutsideLog.IsLate(code)
            ? reads.Derived(code, real.Expr) : AsReal(value, at);

    /// <summary>A result with its code. If a loop computes it from the counters and the parameters, the dry run takes what is costly.</summary>
    /// <param name="result">A number or a vector.</param>
    /// <param name="code">Its code, if it has any.</param>
    /// <param name="isExact">Whether it jumps, so that only C# itself can give the right value.</param>
    public Value Computed(Value result, string? code, bool isExact = false)
    {
        if (!reads.IsStatic(code))
        {
            return WithCode(result, code);
        }

        if (result is Composite vector)
        {
            string[] names = [.. vector.Fields.Keys.OrderBy(name => name, StringComparer.Ordinal)];
            return Composite.Of(names, names.Select(name => Computed(vector.Fields[name], $"{code}.{name}", isExact)));
        }

        if (result is not Real { Expr: { IsConstant: false } formula } || formula.IsWhole() || !(isExact || IsCostly(formula)))
        {
            return WithCode(result, code);
        }

        return OfDryRun(reads.Once(formula, code!, paths.Condition, isExact));
    }

    /// <summary>A double that the dry run has, with the code that names it.</summary>
    public Real OfDryRun(Expr recorded) => new(recorded) { Code = reads.Outside.Token(recorded, isWhole: false) };

    /// <summary>
    /// Code that may throw. Under a condition on the state the dry run could not tell whether the method comes to it, so it is
    /// left to a table or to the step.
    /// </summary>
    public string WhereNeeded(string code) =>
        reads.IsStatic(code) && !paths.Condition.IsWhole() && reads.Outside.Subscripts(code) is null ? OutsideLog.ForStep(code) : code;

    /// <summary>A number as an int that is the same for every state, or null if it is none.</summary>
    public Expr? AsWhole(Value value)
    {
        bool isNumber = value is Real or Whole || (value is RunTime other && FitsInt(other.Type) && reads.IsPerCall(other.Code));
        return loops is not null && !reads.IsSketching && isNumber && AsReal(value, null!) is var number && number.IsWhole()
            ? number : default(Expr?);
    }

    /// <summary>A number that may feed a domain. Only a sum can lose its sign to rounding.</summary>
    public Expr WithExactSign(Value value, SyntaxNode at) =>
        LeavesSums && value is Real { Code: not null } real && Node.Reachable([real.Expr]).Exists(node => node.Op == Op.Add) ? Exact(value, at) : AsReal(value, at);

    /// <summary>A condition that some code computes.</summary>
    public Expr Condition(string code) => reads.Word($"({code} ? 1 : 0)", code, paths.Condition) is { } word ? Functions.Less(0, word)
        : Functions.Less(0.5, reads.Number($"({code} ? 1 : 0)", code, paths.Condition, isWhole: true));

    /// <summary>Late code for a number of some type, or null if it is of no type that a step can pass.</summary>
    public string? Late(Expr value, ITypeSymbol? type) => !reads.IsReal(value) ? null
        : type is null || type.IsDouble() ? reads.Outside.Token(value, isWhole: false)
        : type.IsBool() ? $"({reads.Outside.Token(value, isWhole: true)} != 0)"
        : type.IsInteger() && reads.CanName(type) ? $"(({type.Code()}){reads.Outside.Token(value, isWhole: true)})"
        : null;

    /// <summary>The code of a value, or null if it depends on the state.</summary>
    public string? Of(Value value, ITypeSymbol? type) => value switch
    {
        Whole when type is null || !reads.CanName(type) => null,
        Whole { Number: >= 0 } whole when type!.SpecialType == SpecialType.System_Int32 => Literals.Of(whole.Number),
        Whole whole => $"(({type!.Code()})({Literals.Of(whole.Number)}))",
        Real { Expr.IsConstant: true } real when type.IsBool() => Literals.Of(!real.Expr.IsZero),
        Real { Expr.IsConstant: true } real when type is null || type.IsDouble() => $"({Literals.Of(real.Expr.Factor)})",
        Real { Expr.IsConstant: true } real => $"(({type!.Code()})({Literals.Of(real.Expr.Factor)}))",
        { Code.Length: < LongestCode } => value.Code,
        Real { Expr.Rate: Rate.PerCall } real when type.IsBool() => CodeOfCondition(real.Expr),
        Real { Expr.Rate: Rate.PerCall } real when (type is null || (type.IsNumber() && reads.CanName(type))) && reads.Guards.Number(real.Expr) is { } choice =>
            type is null || type.IsDouble() ? choice : $"(({type.Code()}){choice})",
        Real real when (reads.IsSketching ? real.Expr.Rate <= Rate.PerStep : IsOfDryRun(real.Expr)) => Late(real.Expr, type),
        _ => null,
    };

    /// <summary>The code of each value, or null if one depends on the state.</summary>
    public string[]? OfAll(IEnumerable<Typed> values)
    {
        string?[] codes = [.. values.Select(each => Of(each.Value, each.Type))];
        return codes.Contains(null) ? null : [.. codes.OfType<string>()];
    }

    /// <summary>What some code computes. A fixed integer with a known initial value counts as that value, and each call checks it.</summary>
    public Value ToValue(string code, ITypeSymbol type, Value? initial = null, bool isFixed = false)
    {
        if (isFixed && initial is Whole known && reads.CanName(type))
        {
            reads.Expect(code, $" == {Of(known, type)}", $"stay {Literals.Of(known.Number)}, the value that the code was generated for");
            return known;
        }

        Value PartOf((string Name, ITypeSymbol Type) part) => ToValue($"{code}.{part.Name}", part.Type, (initial as Composite)?.Fields[part.Name], isFixed);
        Value value = type switch
        {
            _ when type.IsDouble() => new Real(reads.Number(code, code, paths.Condition)),
            _ when type.IsBool() => new Real(Condition(code)),
            _ when OutsideLog.IsLate(code) && WordOf(code, type, paths.Condition) is { } word => new Real(word),
            _ when type.Parts() is { } parts => Composite.Of(parts.Select(part => part.Name), parts.Select(PartOf)),
            _ => new RunTime(type, initial, isFixed) { Condition = paths.Condition },
        };
        bool keepsCode = value is RunTime || (!type.IsBool() && (reads.IsSketching || reads.IsPerCall(code)));
        bool isWord = value is Real && !type.IsDouble();
        return keepsCode && !isWord ? value with { Code = code } : value;
    }

    /// <summary>A number or a vector that has been worked out, with the code that gives the same.</summary>
    public static Value WithCode(Value value, string? code) => value switch
    {
        Real { Expr.IsConstant: false } when code is not null => value with { Code = code },
        Composite vector when code is not null =>
            Composite.Of(vector.Fields.Keys, vector.Fields.Select(part => WithCode(part.Value, $"{code}.{part.Key}"))) with { Code = code },
        _ => value,
    };

    /// <summary>The code that names a member of a run-time value or of a type, or null if the user's class may not.</summary>
    public string? Access(RunTime? holder, ISymbol member)
    {
        INamedTypeSymbol declaring = member.ContainingType;
        if (holder is null)
        {
            bool isInExtension = declaring.ContainingType is { IsStatic: true, Name: "" };
            return reads.CanName(member) && !isInExtension ? $"{declaring.Code()}.@{member.Name}" : null;
        }

        bool isHidden = holder.Type.AndBases().TakeWhile(type => !type.Same(declaring))
            .Any(type => type.GetMembers(member.Name).Any(other => !other.IsOverride));
        bool isOfInterface = declaring.TypeKind == TypeKind.Interface && holder.Type.TypeKind is TypeKind.Class or TypeKind.Struct or TypeKind.Array;
        if (isHidden || isOfInterface)
        {
            return reads.CanName(member, declaring) ? $"(({declaring.Code()}){NotNull(holder)}).@{member.Name}" : null;
        }

        return reads.CanName(member, holder.Type) ? $"{NotNull(holder)}.@{member.Name}" : null;
    }

    /// <summary>The code of a value, which each call then checks for null.</summary>
    public string NotNull(RunTime holder)
    {
        if (holder is { Type.IsReferenceType: true, Code: not "this" })
        {
            reads.Expect(holder.Code!, " is not null", "not be null");
        }

        return holder.Code!;
    }

    /// <summary>a where the condition holds, and b elsewhere.</summary>
    public Value Merge(Expr condition, Value a, Value b)
    {
        if (a.Equals(b))
        {
            return a;
        }

        if (a is RunTime first && b is RunTime second && first.Code == second.Code)
        {
            return first with { Condition = Functions.Or(first.Condition, second.Condition) };
        }

        // A choice by the parameters keeps its code.
        RunTime? other = a as RunTime ?? b as RunTime;
        string? code = CodeOfChoice(condition, a, b, other?.Type);
        bool isIndex = other is not null && FitsInt(other.Type) && OutsideLog.IsLate(code);
        if (IsNumber(a) && IsNumber(b) && (other is null || code is null || isIndex))
        {
            return new Real(Functions.Select(condition, AsReal(a, null!), AsReal(b, null!))) { Code = isIndex ? null : code };
        }

        if (code is not null && (b as RunTime ?? other)!.Type.Same(other!.Type))
        {
            return new RunTime(other.Type) { Code = code, Condition = Functions.Select(condition, (a as RunTime)?.Condition ?? 1, (b as RunTime)?.Condition ?? 1) };
        }

        if (a is Optional or Unusable { Code: "null" } || b is Optional or Unusable { Code: "null" })
        {
            (Optional left, Optional right) = (AsOptional(a), AsOptional(b));
            Value content = left.HasValue.IsZero ? right.Content : right.HasValue.IsZero ? left.Content : Merge(condition, left.Content, right.Content);
            return new Optional(Functions.Select(condition, left.HasValue, right.HasValue), content);
        }

        if (a is Composite x && b is Composite y && x.Fields.Count == y.Fields.Count && x.Fields.Keys.All(y.Fields.ContainsKey))
        {
            string[] names = [.. x.Fields.Keys.OrderBy(name => name, StringComparer.Ordinal)];
            return Composite.Of(names, names.Select(name => Merge(condition, x.Fields[name], y.Fields[name])));
        }

        return a as Unusable ?? b as Unusable ?? new Unusable("an array, object or delegate that is chosen at run time");
    }

    private static Optional AsOptional(Value value) => value switch
    {
        Optional optional => optional,
        Unusable { Code: "null" } => new(0, Unusable.Nothing),
        RunTime other when !other.Type.IsValueType || other.Type.Underlying() is not null => new(1, new Unusable("a value that may be null and is chosen by the state")),
        _ => new(1, value),
    };

    private static bool FitsInt(ITypeSymbol type) => type.Range() is ( >= int.MinValue, <= int.MaxValue);

    private bool IsOfDryRun(Expr value) => loops is { IsRecording: true } && DryRunLog.Has(value);

    private bool IsCostly(Expr formula) => Node.Reachable([formula], node => node.Scope == loops!.Scope && node.Op != Op.Once && !node.IsWhole)
        .Exists(node => node.Op is Op.Power or >= Op.Pow);

    private string? CodeOfCondition(Expr condition) =>
        reads.Guards.Code(condition)
            ?? (IsOfDryRun(condition) && !reads.IsSketching ? $"({reads.Outside.Token(condition, isWhole: true)} != 0)" : null);

    /// <summary>The code of a choice between two doubles or two values of a type, if it has any. Whole numbers need none.</summary>
    private string? CodeOfChoice(Expr condition, Value a, Value b, ITypeSymbol? type)
    {
        bool areDoubles = a is Real x && b is Real y
            && ((a.Code ?? b.Code) is not null || (IsOfDryRun(condition) && !(x.Expr.IsWhole() && y.Expr.IsWhole())));
        return (type is not null || areDoubles) && CodeOfCondition(condition) is { } test && OfAll([new(a, type), new(b, type)]) is { } sides
            ? $"({test} ? {sides[0]} : {sides[1]})" : null;
    }

    private Expr? WordOf(string code, ITypeSymbol type, Expr condition) =>
        FitsInt(type) ? reads.Word(type.SpecialType == SpecialType.System_Int32 ? code : $"(int){code}", code, condition) : null;
}
