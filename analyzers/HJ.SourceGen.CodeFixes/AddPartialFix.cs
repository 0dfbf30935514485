using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace HJ.SourceGen.CodeFixes;

[ExportCodeFixProvider(LanguageNames.CSharp)]
public sealed class AddPartialFix() : TypeFix("HJ0001", "Add 'partial'")
{
    // It goes last among the modifiers, and takes over what stood before the keyword.
    protected override TypeDeclarationSyntax Fix(TypeDeclarationSyntax declaration, Diagnostic diagnostic) => declaration
        .WithKeyword(declaration.Keyword.WithLeadingTrivia())
        .AddModifiers(SyntaxFactory.Token(declaration.Keyword.LeadingTrivia, SyntaxKind.PartialKeyword, SyntaxFactory.TriviaList(SyntaxFactory.Space)));
}
