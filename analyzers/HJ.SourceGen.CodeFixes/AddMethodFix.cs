using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Formatting;
using Microsoft.CodeAnalysis.Simplification;

namespace HJ.SourceGen.CodeFixes;

/// <summary>Adds the missing method, with the parameters that the generator suggests for the class's kind. Its body throws, so the build keeps asking for the energy.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
public sealed class AddMethodFix() : TypeFix("HJ0004", "Add the method")
{
    protected override TypeDeclarationSyntax? Fix(TypeDeclarationSyntax declaration, Diagnostic diagnostic)
    {
        if (!diagnostic.Properties.TryGetValue("Method", out string? name) || !SyntaxFacts.IsValidIdentifier(name))
        {
            return null;
        }

        string text = $"private double {(SyntaxFacts.GetKeywordKind(name) == SyntaxKind.None ? "" : "@")}{name}({diagnostic.Properties["Parameters"]}) => throw new System.NotImplementedException();";
        MemberDeclarationSyntax method = SyntaxFactory.ParseMemberDeclaration(text)!.WithTrailingTrivia(SyntaxFactory.ElasticLineFeed)
            .WithAdditionalAnnotations(Formatter.Annotation, Simplifier.Annotation);
        if (declaration.OpenBraceToken.IsKind(SyntaxKind.None))
        {
            declaration = declaration.WithSemicolonToken(default).WithOpenBraceToken(SyntaxFactory.Token(SyntaxKind.OpenBraceToken))
                .WithCloseBraceToken(SyntaxFactory.Token(SyntaxKind.CloseBraceToken).WithTrailingTrivia(declaration.SemicolonToken.TrailingTrivia));
        }

        return declaration.AddMembers(method);
    }
}
