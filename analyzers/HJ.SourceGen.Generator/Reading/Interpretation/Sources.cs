using HJ.SourceGen.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>Finds the operations of the project's methods and initializers, and warns of integer divisions in those that it hands out.</summary>
internal sealed class Sources(Compilation compilation, List<Diagnostic> diagnostics, CancellationToken cancellation)
{
    private readonly Dictionary<SyntaxTree, SemanticModel> models = [];
    private readonly Dictionary<SyntaxNode, IOperation?> operations = [];

    public Compilation Compilation => compilation;

    public CancellationToken Cancellation => cancellation;

    /// <summary>What the initializer of each field or property is known to give, once it has been read.</summary>
    public Dictionary<ISymbol, Value?> InitialValues { get; } = new(SymbolEqualityComparer.Default);

    /// <summary>The declaration of a symbol, if it is in this project.</summary>
    public SyntaxNode? Declaration(ISymbol symbol) =>
        symbol.OriginalDefinition.DeclaringSyntaxReferences.FirstOrDefault(reference => compilation.ContainsSyntaxTree(reference.SyntaxTree))?.GetSyntax(cancellation);

    public SemanticModel Model(SyntaxTree tree) => models.TryGetValue(tree, out SemanticModel? model) ? model : models[tree] = compilation.GetSemanticModel(tree);

    public IOperation? Body(IMethodSymbol? method) =>
        method is null || Declaration(method.OriginalDefinition.PartialImplementationPart ?? method) is not { } syntax ? null : Operation(syntax) switch
        {
            IConstructorBodyOperation constructor => constructor,
            IMethodBodyOperation body => body.BlockBody ?? body.ExpressionBody,
            ILocalFunctionOperation local => local.Body,
            IBlockOperation block => block,
            _ => null,
        };

    /// <summary>The value that the declaration of a field or property gives it.</summary>
    public IOperation? Initializer(ISymbol member) =>
        (Declaration(member) switch { VariableDeclaratorSyntax field => field.Initializer, PropertyDeclarationSyntax property => property.Initializer, _ => null }) is { } clause
            ? (Operation(clause) as ISymbolInitializerOperation)?.Value
            : null;

    public bool IsNamedInConstructor(ISymbol member) =>
        member.ContainingType.Constructors.Select(Declaration).OfType<ConstructorDeclarationSyntax>()
            .Any(constructor => constructor.DescendantTokens().Any(token => token.ValueText == member.Name));

    private static bool LosesFraction(IBinaryOperation division)
    {
        IOperation? user = division.Parent;
        while (user is IBinaryOperation or IUnaryOperation or IConditionalOperation && user.Type.IsInteger())
        {
            user = user.Parent;
        }

        bool isExact = division.LeftOperand.ConstantValue.Value is int top && division.RightOperand.ConstantValue.Value is int bottom and > 0 && top % bottom == 0;
        return !isExact && user is IConversionOperation { IsImplicit: true } conversion && conversion.Type.IsDouble();
    }

    private IOperation? Operation(SyntaxNode syntax)
    {
        if (!operations.TryGetValue(syntax, out IOperation? operation))
        {
            operation = operations[syntax] = Model(syntax.SyntaxTree).GetOperation(syntax, cancellation);
            diagnostics.AddRange(operation.Descendants().OfType<IBinaryOperation>()
                .Where(binary => binary.OperatorKind == BinaryOperatorKind.Divide && binary.Type.IsInteger() && LosesFraction(binary))
                .Select(division => Diagnostic.Create(Rules.IntegerDivision, division.Syntax.GetLocation(), division.Syntax)));
        }

        return operation;
    }
}
