using HJ.SourceGen.Diagnostics;
using HJ.SourceGen.Model;
using HJ.SourceGen.Reading.Interpretation;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace HJ.SourceGen.Reading;

/// <summary>Reads and checks a class's attributes.</summary>
internal static class SettingsReader
{
    public static Settings Read(INamedTypeSymbol type, Purpose purpose)
    {
        AttributeData main = type.Attribute(purpose.ToString())!;
        AttributeData? algebroid = type.Attribute("Algebroid");
        int Named(AttributeData? data, string name, int otherwise) => data?.NamedArguments.FirstOrDefault(argument => argument.Key == name).Value.Value as int? ?? otherwise;
        object? Positional(AttributeData? data, int index) => data?.ConstructorArguments.Skip(index).Select(argument => argument.Value).FirstOrDefault();
        return new(
            purpose,
            Positional(main, 0) as string ?? "",
            Named(main, "Order", 4),
            (Scheme)Named(main, "Scheme", 0),
            (ChartKind)Named(main, "Chart", 0),
            (AlgebroidKind)(Positional(algebroid, 0) as int? ?? 0),
            (LieGroup?)(Positional(algebroid, 1) as int?),
            (BracketSign)Named(algebroid, "Sign", 0),
            Named(algebroid, "Copies", 1))
        {
            NamesScheme = main.NamedArguments.Any(argument => argument.Key == "Scheme"),
            ChecksStep = !main.NamedArguments.Any(argument => argument is { Key: "ChecksStep", Value.Value: false }),
        };
    }

    public static void Check(INamedTypeSymbol type, Settings settings, CancellationToken cancellation)
    {
        void Require(bool holds, string attribute, string? argument, string advice)
        {
            if (!holds)
            {
                var syntax = (AttributeSyntax)type.Attribute(attribute)!.ApplicationSyntaxReference!.GetSyntax(cancellation);
                SyntaxNode? named = syntax.ArgumentList?.Arguments.FirstOrDefault(entry => argument is not null && entry.NameEquals?.Name.Identifier.ValueText == argument);
                throw new DiagnosticException(Rules.InvalidSetting, named ?? syntax, advice);
            }
        }

        static bool IsMember(Enum? value) => value is null || Enum.IsDefined(value.GetType(), value);
        string main = settings.Purpose.ToString();
        Require(Enum.GetNames(typeof(Purpose)).Count(name => type.Attribute(name) is not null) == 1,
            main, null, "Keep only one of [Hamiltonian], [Lagrangian] and [GeneratingFunction]");
        Require(IsMember(settings.Scheme) && IsMember(settings.Chart), main, null, "Set Scheme and Chart to named members of their enums");
        int[] orders = settings.OrdersOfScheme;

        // What the class turns out to use may still choose collocation.
        bool mayFit = !settings.NamesScheme && (settings with { Scheme = Scheme.Collocation }).OrdersOfScheme.Contains(settings.Order);
        Require(mayFit || orders.Contains(settings.Order), main, "Order",
            $"Scheme.{settings.Scheme} has no order {Literals.Of(settings.Order)}; choose one of {string.Join(", ", orders.Select(order => Literals.Of(order)))}");
        Require(IsMember(settings.Kind) && IsMember(settings.Group) && IsMember(settings.Sign),
            "Algebroid", null, "Set the kind, the group and Sign to named members of their enums");
        bool hasGroup = settings.Kind is not (AlgebroidKind.Canonical or AlgebroidKind.Custom);
        Require(hasGroup == settings.Group is not null, "Algebroid", null,
            $"The kind {settings.Kind} " + (hasGroup ? "needs a group; add one, such as LieGroup.SO3" : "has no group; remove it"));
        Require(settings.Copies >= 1, "Algebroid", "Copies", "Set Copies to 1 or more");
        Require(hasGroup || settings.Copies == 1, "Algebroid", "Copies", $"The kind {settings.Kind} has no group to repeat; remove Copies");
        Require(hasGroup || settings.Sign == BracketSign.Minus, "Algebroid", "Sign", $"The kind {settings.Kind} has no group whose bracket could be flipped; remove Sign");
        Require(settings is not { Purpose: Purpose.Lagrangian, Kind: AlgebroidKind.Custom }, "Algebroid",
            null, "A custom bracket has no velocities; use a built-in kind, or write the Hamiltonian");
    }
}
