using HJ.SourceGen.Algebra;
using HJ.SourceGen.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>Statements: blocks, declarations, loops and jumps.</summary>
internal sealed class Statements(Interpreter reader)
{
    private Paths Paths => reader.Paths;

    private Frame Frame => reader.Stack.Top;

    private CountedLoops? Counted => reader.Loops is { } log ? new(reader, log) : null;

    /// <summary>Runs the body of the call on top of the stack, and gives what it returns.</summary>
    public Value RunBody(IOperation? body)
    {
        Paths.Gather(Frame.Returns, () => Execute(body));
        return Paths.IsDead ? throw new PathEndedException() : Frame.Result!.Get();
    }

    private void Execute(IEnumerable<IOperation> statements)
    {
        foreach (IOperation statement in statements)
        {
            Execute(statement);
        }
    }

    private void Execute(IOperation? statement)
    {
        if (statement is not null && !Paths.IsDead)
        {
            reader.Stack.Tick(statement.Syntax);
            Paths.UntilThrow(() => Dispatch(statement));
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
                reader.Evaluate(expression.Operation);
                break;
            case IConditionalOperation choice:
                Paths.Branch(reader.Number(choice.Condition), () => Execute(choice.WhenTrue), () => Execute(choice.WhenFalse));
                break;
            case ISwitchOperation choice:
                Switch(choice);
                break;
            case IForLoopOperation loop:
                Execute(loop.Before);
                For(loop);
                break;
            case IWhileLoopOperation loop:
                While(loop);
                break;
            case IForEachLoopOperation loop:
                ForEach(loop);
                break;
            case IReturnOperation { Kind: OperationKind.Return } exit:
                Frame.Result!.Set(exit.ReturnedValue is { } value ? reader.Evaluate(value) : Unusable.Nothing);
                Frame.Returns.Add(Paths.Leave());
                break;
            case IBranchOperation { BranchKind: BranchKind.Break or BranchKind.Continue } jump:
                Frame.Jumps[jump.Target].Add(Paths.Leave());
                break;
            case ILocalFunctionOperation or IEmptyOperation:
                break;
            case IThrowOperation:
                throw Paths.EndByThrow();
            default:
                throw Refusals.Unsupported(statement.Syntax);
        }
    }

    private void Declare(IVariableDeclaratorOperation declarator)
    {
        ILocalSymbol local = declarator.Symbol;
        Frame.Variables[local] = declarator.GetVariableInitializer()?.Value switch
        {
            null => Paths.Variable(local.Type.IsNumber() ? null : Defaults.Of(local.Type)),
            { } target when local.IsRef => reader.Places.Locate(target),
            { } initial => Paths.Variable(reader.Evaluate(initial)),
        };
    }

    private bool Holds(IOperation? condition)
    {
        Expr value = condition is null ? 1 : reader.Number(condition);
        return value.IsConstant ? !value.IsZero : throw (reader.Loops is null ? new DiagnosticException(Rules.NotKnown, condition!.Syntax, "The condition of a loop")
            : Refusals.CannotKeep(condition!.Syntax, "it must count an int by equal steps toward a bound, and neither may depend on the state or on earlier rounds"));
    }

    private void For(IForLoopOperation loop)
    {
        void Round(IOperation counting) => KeptRound(loop, [loop.Body], loop.AtLoopBottom.Where(statement => statement != counting));
        if (Counted?.TryKeep(loop, loop.Condition, loop.AtLoopBottom, Round) != true)
        {
            Repeat(loop, _ => Holds(loop.Condition), loop.AtLoopBottom);
        }
    }

    private void While(IWhileLoopOperation loop)
    {
        IOperation[] body = loop is { ConditionIsTop: true, Body: IBlockOperation block } ? [.. block.Operations] : [];
        if (Counted?.TryKeep(loop, loop.Condition, body.Skip(body.Length - 1), _ => KeptRound(loop, body.Take(body.Length - 1), [])) != true)
        {
            Repeat(loop, turn => (turn == 0 && !loop.ConditionIsTop) || Holds(loop.Condition), []);
        }
    }

    /// <summary>A path that leaves by break is left waiting, which the loop's reader sees.</summary>
    private void KeptRound(ILoopOperation loop, IEnumerable<IOperation> body, IEnumerable<IOperation> bottom)
    {
        Frame.Jumps[loop.ExitLabel] = [];
        Land(loop.ContinueLabel, () => Execute(body));
        Execute(bottom);
    }

    /// <summary>Runs code whose jumps to a label land at its end.</summary>
    private void Land(ILabelSymbol label, Action run) => Paths.Gather(Frame.Jumps[label] = [], () => Paths.UntilThrow(run));

    private void Repeat(ILoopOperation loop, Func<int, bool> enter, IEnumerable<IOperation> bottom) => Land(loop.ExitLabel, () =>
    {
        for (int turn = 0; !Paths.IsDead && enter(turn); turn++)
        {
            Land(loop.ContinueLabel, () => Execute(loop.Body));
            Execute(bottom);
        }
    });

    private void ForEach(IForEachLoopOperation loop)
    {
        ITypeSymbol? type = (loop.LoopControlVariable as IVariableDeclaratorOperation)?.Symbol.Type;
        (Value collection, SyntaxNode at) = (reader.Evaluate(loop.Collection), loop.Collection.Syntax);
        if (reader.Stretches?.Of(collection, at) is { } stretch)
        {
            void Round(Expr index)
            {
                Bind(loop, stretch.At(index, at));
                KeptRound(loop, [loop.Body], []);
            }

            if (Counted!.TryKeep(0, reader.Stretches.Whole(stretch.Length, at), loop, loop.Syntax, Round))
            {
                return;
            }
        }

        (Sequence items, Func<int, Expr> has) = reader.Sequences.ForEach(collection, type, at);
        bool Enter(int turn)
        {
            if (turn == items.Length)
            {
                return false;
            }

            Paths.Branch(has(turn), () => { }, () => Frame.Jumps[loop.ExitLabel].Add(Paths.Leave()));
            Bind(loop, items.At(turn));
            return true;
        }

        Repeat(loop, Enter, []);
    }

    private void Bind(IForEachLoopOperation loop, Place item)
    {
        if (loop.LoopControlVariable is IVariableDeclaratorOperation { Symbol: var variable })
        {
            Frame.Variables[variable] = variable.IsRef ? item : Paths.Variable(reader.Conversions.Coerce(item.Get(), variable.Type, loop.Syntax));
        }
        else
        {
            reader.Patterns.Receiver(loop.LoopControlVariable)(new(item.Get(), null));
        }
    }

    private void Switch(ISwitchOperation choice)
    {
        Value value = reader.Evaluate(choice.Value);
        (ICaseClauseOperation Clause, ISwitchCaseOperation Section)[] cases =
        [
            .. choice.Cases.SelectMany(section => section.Clauses.Select(clause => (clause, section)))
                .OrderBy(pair => pair.clause is IDefaultCaseClauseOperation),
        ];

        // Every section ends in a jump, so a path that is still alive goes on to the next case.
        Land(choice.ExitLabel, () =>
        {
            foreach ((ICaseClauseOperation clause, ISwitchCaseOperation section) in cases.TakeWhile(_ => !Paths.IsDead))
            {
                Expr matches = clause switch
                {
                    ISingleValueCaseClauseOperation single => reader.Patterns.Compare(BinaryOperatorKind.Equals, value, single.Value),
                    IPatternCaseClauseOperation pattern => reader.Patterns.Match(pattern.Pattern, value, pattern.Guard),
                    _ => 1,
                };
                Paths.Branch(matches, () => Execute(section.Body), () => { });
            }
        });
    }
}
