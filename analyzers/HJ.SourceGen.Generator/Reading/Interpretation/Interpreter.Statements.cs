using HJ.SourceGen.Algebra;
using HJ.SourceGen.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>Statements: blocks, declarations, loops and jumps.</summary>
internal sealed partial class Interpreter
{
    private void Execute(IEnumerable<IOperation> statements)
    {
        foreach (IOperation statement in statements)
        {
            Execute(statement);
        }
    }

    private void Execute(IOperation? statement)
    {
        if (statement is not null && !paths.IsDead)
        {
            Tick(statement.Syntax);
            UntilThrow(() => Dispatch(statement));
        }
    }

    private void Dispatch(IOperation statement)
    {
        switch (statement)
        {
            case IBlockOperation block:
                Execute(block.Operations);
                break;
            case IVariableDeclarationGroupOperation group:
                group.Declarations.SelectMany(declaration => declaration.Declarators).ToList().ForEach(Declare);
                break;
            case IExpressionStatementOperation expression:
                Evaluate(expression.Operation);
                break;
            case IConditionalOperation choice:
                paths.Branch(Number(choice.Condition), () => Execute(choice.WhenTrue), () => Execute(choice.WhenFalse));
                break;
            case ISwitchOperation choice:
                Switch(choice);
                break;
            case IForLoopOperation loop:
                Execute(loop.Before);
                Repeat(loop, _ => Holds(loop.Condition), loop.AtLoopBottom);
                break;
            case IWhileLoopOperation loop:
                Repeat(loop, turn => (turn == 0 && !loop.ConditionIsTop) || Holds(loop.Condition), []);
                break;
            case IForEachLoopOperation loop:
                ForEach(loop);
                break;
            case IReturnOperation { Kind: OperationKind.Return } exit:
                frame.Result!.Set(exit.ReturnedValue is { } value ? Evaluate(value) : Unusable.Nothing);
                frame.Returns.Add(paths.Leave());
                break;
            case IBranchOperation { BranchKind: BranchKind.Break or BranchKind.Continue } jump:
                frame.Jumps[jump.Target].Add(paths.Leave());
                break;
            case ILocalFunctionOperation or IEmptyOperation:
                break;
            case IThrowOperation:
                throw EndPath();
            default:
                throw Unsupported(statement.Syntax);
        }
    }

    private void Declare(IVariableDeclaratorOperation declarator)
    {
        IOperation? initial = declarator.GetVariableInitializer()?.Value;
        frame.Variables[declarator.Symbol] = initial is null ? paths.Variable(declarator.Symbol.Type.IsNumber() ? null : Default(declarator.Symbol.Type))
            : declarator.Symbol.IsRef ? Locate(initial)
            : paths.Variable(Evaluate(initial));
    }

    private bool Holds(IOperation? condition) => condition is null || (Number(condition) is { IsConstant: true } value
        ? !value.IsZero
        : throw new DiagnosticException(Rules.NotKnown, condition.Syntax, "The condition of a loop"));

    private void Land(ILabelSymbol label, Action run) => paths.Gather(frame.Jumps[label] = [], run);

    private void Repeat(ILoopOperation loop, Func<int, bool> enter, IEnumerable<IOperation> bottom) => Land(loop.ExitLabel, () => UntilThrow(() =>
    {
        for (int turn = 0; !paths.IsDead && enter(turn); turn++)
        {
            Land(loop.ContinueLabel, () => Execute(loop.Body));
            Execute(bottom);
        }
    }));

    private void ForEach(IForEachLoopOperation loop)
    {
        Sequence items = AsSequence(Evaluate(loop.Collection), loop.Collection.Syntax);
        bool Enter(int turn)
        {
            if (turn == items.Length)
            {
                return false;
            }

            if (loop.LoopControlVariable is IVariableDeclaratorOperation { Symbol: var variable })
            {
                frame.Variables[variable] = variable.IsRef ? items.At(turn) : paths.Variable(Coerce(items.At(turn).Get(), variable.Type, loop.Syntax));
            }
            else
            {
                Receiver(loop.LoopControlVariable)(items.At(turn).Get(), null);
            }

            return true;
        }

        Repeat(loop, Enter, []);
    }

    private void Switch(ISwitchOperation choice)
    {
        Value value = Evaluate(choice.Value);
        (ICaseClauseOperation Clause, ISwitchCaseOperation Section)[] cases =
            [.. choice.Cases.SelectMany(section => section.Clauses.Select(clause => (clause, section))).OrderBy(pair => pair.clause is IDefaultCaseClauseOperation)];

        // Every section ends in a jump, so a path that is still alive goes on to the next case.
        Land(choice.ExitLabel, () => UntilThrow(() =>
        {
            foreach ((ICaseClauseOperation clause, ISwitchCaseOperation section) in cases.TakeWhile(_ => !paths.IsDead))
            {
                Expr matches = clause switch
                {
                    ISingleValueCaseClauseOperation single => Compare(BinaryOperatorKind.Equals, value, single.Value),
                    IPatternCaseClauseOperation pattern => Match(pattern.Pattern, value, pattern.Guard),
                    _ => 1,
                };
                paths.Branch(matches, () => Execute(section.Body), () => { });
            }
        }));
    }
}
