using HJ.SourceGen.Algebra;
using Microsoft.CodeAnalysis;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>A value with the type that C# gives it.</summary>
internal readonly record struct Typed(Value Value, ITypeSymbol? Type);

/// <summary>Goes between values and the C# that computes them in the user's class at run time.</summary>
internal sealed class RunTimeCode(RunTimeReads reads)
{
    private const int LongestCode = 1000;

    public Expr AsReal(Value value, SyntaxNode at) => value switch
    {
        Real real => real.Expr,
        Whole whole => whole.Number,
        RunTime { Code: { } code } number when number.Type.IsNumber() => reads.Number($"(double){code}", code),
        _ => throw Refusals.CannotUse(value, at),
    };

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
            _ when type.IsDouble() => new Real(reads.Number(code, code)),
            _ when type.IsBool() => new Real(Functions.Less(0.5, reads.Number($"({code} ? 1 : 0)", code))),
            _ when type.Parts() is { } parts => Composite.Of(parts.Select(part => part.Name), parts.Select(PartOf)),
            _ => new RunTime(type, initial, isFixed),
        };
        return value with { Code = code };
    }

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

        if (IsNumber(a) && IsNumber(b))
        {
            return new Real(Functions.Select(condition, AsReal(a, null!), AsReal(b, null!)));
        }

        if (a is Composite x && b is Composite y && x.Fields.Count == y.Fields.Count && x.Fields.Keys.All(y.Fields.ContainsKey))
        {
            string[] names = [.. x.Fields.Keys.OrderBy(name => name, StringComparer.Ordinal)];
            return Composite.Of(names, names.Select(name => Merge(condition, x.Fields[name], y.Fields[name])));
        }

        return a as Unusable ?? b as Unusable ?? new Unusable("an array, object or delegate that is chosen at run time");
    }

    private static bool IsNumber(Value value) => value is Real or Whole || (value is RunTime other && other.Type.IsNumber());
}
