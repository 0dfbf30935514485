using System.Text.RegularExpressions;
using HJ.SourceGen.Diagnostics;
using HJ.SourceGen.Model;
using HJ.SourceGen.Reading.Interpretation;
using Microsoft.CodeAnalysis;

namespace HJ.SourceGen.Reading;

/// <summary>How a method's parameters lie in the state.</summary>
internal sealed class Signature
{
    private readonly List<Entry> entries = [];

    /// <param name="method">The method.</param>
    /// <param name="wholeState">The length of a lone span of double that has no [Size], if one is allowed.</param>
    public Signature(IMethodSymbol method, int? wholeState = null)
    {
        Method = method;
        Require(method.ReturnType.IsDouble() && method is { IsGenericMethod: false, RefKind: RefKind.None }, method, $"Make {method.Name} a plain method that returns double");
        foreach (IParameterSymbol parameter in method.Parameters)
        {
            ITypeSymbol element = parameter.Type.SpanElement() ?? parameter.Type;
            bool isSpan = parameter.Type.Is("System", "ReadOnlySpan"), isTime = parameter.Attribute("Time") is not null, isNamed = parameter.SizeName() is not null;
            int? size = parameter.DeclaredSize() ?? (TakesWholeState(method) ? wholeState : null);
            Require(
                parameter.RefKind is RefKind.None or RefKind.In && (isSpan || element.Same(parameter.Type)) && (element.IsDouble() || element.VectorFields()?[0] == "X"), parameter,
                $"Make '{parameter.Name}' a double, a Vec2, a Vec3 or a [Size(n)] ReadOnlySpan of those, passed by value. Constants of the system belong in fields");
            Require(isSpan ? size > 0 || isNamed : size is null && !isNamed, parameter, isSpan
                ? $"Give '{parameter.Name}' a length of 1 or more with [Size(n)], or one that is known at run time with [Size(nameof(member))]"
                : $"Remove [Size] from '{parameter.Name}', which is no span");
            Require(!isTime || (parameter.Type.IsDouble() && !HasTime), parameter, "Put [Time] on one parameter at most, and make that a double");
            entries.Add(new(parameter, element, size, isTime ? null : (int)Length));
            Length += isTime ? 0 : (long)(size ?? 1) * Defaults.ComponentCount(element);
            Require(Length <= Limits.RunTimeLength, parameter, $"Keep the state within {Limits.Show(Limits.RunTimeLength)} coordinates");
        }

        Require(Length > 0, method, $"Give {method.Name} the coordinates of the state as parameters");
    }

    public IMethodSymbol Method { get; }

    public IReadOnlyList<Entry> Entries => entries;

    /// <summary>The number of coordinates, if each span of run-time size had one item.</summary>
    public long Length { get; }

    public bool HasRunTimeSize => entries.Exists(entry => entry.SizeName is not null);

    /// <summary>The names of the coordinates, for a state that is short enough to unroll.</summary>
    public List<string> Coordinates => field ??= ListCoordinates();

    public bool HasTime => entries.Exists(entry => entry.IsTime);

    public IEnumerable<StateParameter> StateParameters => entries.Where(entry => !entry.IsTime).Select(entry => new StateParameter(entry.Parameter.Name, entry.Element.Code(), entry.IsSpan));

    /// <summary>Whether a method takes the state as one span of double, without a [Size].</summary>
    public static bool TakesWholeState(IMethodSymbol method) => method.Parameters is { Length: 1 } parameters
        && parameters[0].Type.Is("System", "ReadOnlySpan") && parameters[0].Type.SpanElement().IsDouble() && parameters[0].Attribute("Size") is null;

    public static void Require(bool holds, ISymbol at, string advice)
    {
        if (!holds)
        {
            throw new DiagnosticException(Diagnostic.Create(Rules.InvalidSignature, at.Locations.FirstOrDefault(location => location.IsInSource), advice));
        }
    }

    public Entry? Find(string? name) => entries.Find(entry => entry.Parameter.Name == name);

    /// <summary>A parameter whose name says that it is a momentum, though it stands before a position, among the first <paramref name="count"/> coordinates.</summary>
    public (IParameterSymbol Momentum, IParameterSymbol Position)? Misordered(int count)
    {
        Entry[] canonical = [.. entries.Where(entry => entry.Offset < count)];
        bool Names(Entry entry, string pattern) => Regex.IsMatch(entry.Parameter.Name, pattern);
        bool IsPartner(Entry p, Entry q) => Regex.Replace(p.Parameter.Name, "^[pP]_?", "").Equals(q.Parameter.Name, StringComparison.OrdinalIgnoreCase) && p != q;
        bool IsMomentum(Entry entry) => Names(entry, @"^(p_?([xyz]?\d*)|[mM]oment(um|a)\w*)$") || canonical.Any(other => IsPartner(entry, other));
        bool IsPosition(Entry entry) => Names(entry, @"^([qxyzr]_?[xyz]?\d*|[pP]osition\w*)$") || canonical.Any(other => IsPartner(other, entry));
        return canonical.FirstOrDefault(entry => entry.Offset < count / 2 && IsMomentum(entry)) is { } momentum
            && canonical.FirstOrDefault(entry => entry.Offset > momentum.Offset && IsPosition(entry) && !IsMomentum(entry)) is { } position
            ? (momentum.Parameter, position.Parameter)
            : null;
    }

    /// <summary>C# that calls the method on a span __x and a time __t, from that of each parameter's part of a span.</summary>
    public string Call(Func<string, Entry, string> sliceOf) =>
        CallOf(Method, entries.Select(entry => entry.IsTime ? "__t" : entry.View(sliceOf("__x", entry))));

    public static string CallOf(IMethodSymbol method, IEnumerable<string> arguments) =>
        $"{(method.IsStatic ? method.ContainingType.Code() : "this")}.@{method.Name}({string.Join(", ", arguments)})";

    private List<string> ListCoordinates()
    {
        Require(Length <= Limits.Dimension, Method,
            $"Keep the state within {Limits.Show(Limits.Dimension)} coordinates, or give it a size that is known at run time with [Size(nameof(member))]");
        return
        [
            .. from entry in entries
               where !entry.IsTime
               from index in entry.Size is { } size ? Enumerable.Range(0, size).Select(i => $"[{Literals.Of(i)}]") : [""]
               from axis in entry.Axes
               select entry.Parameter.Name + index + axis,
        ];
    }

    /// <summary>A parameter. The time has no offset in the state.</summary>
    internal sealed record Entry(IParameterSymbol Parameter, ITypeSymbol Element, int? Size, int? Offset)
    {
        public bool IsTime => Offset is null;

        public string? SizeName => Parameter.SizeName();

        public bool IsSpan => Size is not null || SizeName is not null;

        /// <summary>What follows the name of an item in each of its coordinates.</summary>
        public string[] Axes => Element.VectorFields()?.Select(axis => "." + axis).ToArray() ?? [""];

        /// <summary>C# for its value, from that of its span of double.</summary>
        public string View(string slice)
        {
            string items = Element.IsDouble()
                ? slice : $"global::System.Runtime.InteropServices.MemoryMarshal.Cast<double, {Element.Code()}>({slice})";
            return IsSpan ? items : items + "[0]";
        }
    }
}
