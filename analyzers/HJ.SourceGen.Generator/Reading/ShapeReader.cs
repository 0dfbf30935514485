using System.Globalization;
using HJ.SourceGen.Diagnostics;
using HJ.SourceGen.Model;
using HJ.SourceGen.Reading.Interpretation;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace HJ.SourceGen.Reading;

/// <summary>Finds out how to reopen a class, and which names in it are taken.</summary>
internal static class ShapeReader
{
    public static ClassShape Read(INamedTypeSymbol type, Purpose purpose, Sources sources)
    {
        foreach (INamedTypeSymbol part in type.AndContainers())
        {
            var syntax = (TypeDeclarationSyntax)sources.Declaration(part)!;
            if (!syntax.Modifiers.Any(SyntaxKind.PartialKeyword))
            {
                throw new DiagnosticException(Diagnostic.Create(Rules.NotPartial, syntax.Identifier.GetLocation(), part.Name));
            }

            if (part.IsFileLocal || (part.Same(type) && (type.IsStatic || type.IsRefLikeType)))
            {
                throw new DiagnosticException(Diagnostic.Create(Rules.InvalidType, syntax.Identifier.GetLocation(),
                    part.Name, part.IsFileLocal ? "file" : type.IsStatic ? "static" : "ref"));
            }
        }

        // File names ignore case and admit few characters, so a hash tells apart what the letters do not.
        string fullName = type.Code(), letters = new([.. type.Name.Where(character => character < 128 && char.IsLetterOrDigit(character))]);
        uint hash = fullName.Aggregate(2166136261, (sum, character) => unchecked((sum ^ character) * 16777619));
        return new(
            type.Name,
            $"{letters}.{hash.ToString("x8", CultureInfo.InvariantCulture)}.g.cs",
            type.ContainingNamespace.IsGlobalNamespace ? null : type.ContainingNamespace.ToDisplayString(),
            new(type.AndContainers().Reverse().Select(Declaration)),
            new(GeneratedMember.Of(purpose).Where(member => IsTaken(type, member, sources)).Select(member => member.Name)
                .Concat(new[] { StateParameter.ToState, StateParameter.FromState }.Where(name => HasAnotherMeaning(type, name, sources)))));
    }

    /// <summary>Whether a program that was written without this member would notice it: the class, a base, a derived class or an extension has the name.</summary>
    private static bool HasAnotherMeaning(INamedTypeSymbol type, string name, Sources sources)
    {
        static IEnumerable<INamedTypeSymbol> AndBases(INamedTypeSymbol? first) => first is null ? [] : [first.OriginalDefinition, .. AndBases(first.BaseType)];
        bool IsGenerated(ISymbol member) => member.GetAttributes().Any(attribute => attribute.AttributeClass?.Name == "GeneratedCodeAttribute");
        Compilation compilation = sources.Model(type.DeclaringSyntaxReferences[0].SyntaxTree).Compilation;
        return IsTaken(type, new("", name, null), sources) || AndBases(type).SelectMany(each => each.GetMembers(name)).Any(member => !IsGenerated(member))
            || compilation.GetSymbolsWithName(name, SymbolFilter.Member).Any(member => member is IMethodSymbol { IsExtensionMethod: true } || AndBases(member.ContainingType).Any(type.Same));
    }

    private static string Declaration(INamedTypeSymbol type)
    {
        string keyword = type.TypeKind == TypeKind.Interface ? "interface" : (type.IsRecord ? "record " : "") + (type.IsValueType ? "struct" : "class");
        IEnumerable<string> parameters = type.TypeParameters.Select(parameter => "@" + parameter.Name);
        return $"partial {keyword} @{type.Name}{(type.Arity > 0 ? $"<{string.Join(", ", parameters)}>" : "")}";
    }

    /// <summary>Whether a public member of this name would clash with one of the class, or change what the name means inside it.</summary>
    private static bool IsTaken(INamedTypeSymbol type, GeneratedMember member, Sources sources)
    {
        bool Clashes(ISymbol other) => other is not IMethodSymbol method || member.Parameters is null
            || method.Parameters.Select(parameter => parameter.Type.ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat)).SequenceEqual(member.ParameterTypes);
        bool IsCaptured(SimpleNameSyntax name) =>
            name.Identifier.ValueText == member.Name && !(name.Parent is MemberAccessExpressionSyntax { Expression: not ThisExpressionSyntax } access && access.Name == name)
            && sources.Model(name.SyntaxTree).GetSymbolInfo(name).Symbol is { } meaning and not (ILocalSymbol or IMethodSymbol { MethodKind: MethodKind.LocalFunction })
            && !(meaning is IMethodSymbol && meaning.ContainingType.Same(type));

        return type.Name == member.Name || type.TypeParameters.Any(parameter => parameter.Name == member.Name) || type.GetMembers(member.Name).Any(Clashes)
            || type.DeclaringSyntaxReferences.SelectMany(reference => reference.GetSyntax().DescendantNodes()).OfType<SimpleNameSyntax>().Any(IsCaptured);
    }
}
