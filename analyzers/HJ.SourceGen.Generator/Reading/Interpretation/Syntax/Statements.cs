using HJ.SourceGen.Algebra;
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
                Loop(loop, loop.Condition, counting: loop.AtLoopBottom, loop.AtLoopBottom, isTestedFirst: true);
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

    private void While(IWhileLoopOperation loop)
    {
        IOperation[] body = loop is { ConditionIsTop: true, Body: IBlockOperation block } ? [.. block.Operations] : [];
        Loop(loop, loop.Condition, counting: body.Skip(body.Length - 1), bottom: [], isTestedFirst: loop.ConditionIsTop);
    }

    /// <summary>Keeps a loop that counts. Any other is unrolled while its condition is known, and kept from there on.</summary>
    private void Loop(ILoopOperation loop, IOperation? condition, IEnumerable<IOperation> counting, IEnumerable<IOperation> bottom,
        bool isTestedFirst)
    {
        Expr Condition() => condition is null ? 1 : reader.Number(condition);
        Value KeepFrom(Expr holds)
        {
            KeptLoop.While(reader, holds, condition?.Syntax ?? loop.Syntax, _ => KeptIteration(loop, bottom, Condition));
            return Unusable.Nothing;
        }

        bool Enter(int turn)
        {
            Expr holds = turn == 0 && !isTestedFirst ? 1 : Condition();
            if (holds.IsConstant)
            {
                return !holds.IsZero;
            }

            KeepFrom(reader.Loops is null ? throw Refusals.NotKnown(condition!.Syntax, "The condition of a loop")
                : holds.IsWhole() ? holds : throw KeptLoop.Endless(condition!.Syntax));
            return false;
        }

        bool endsByBreakAlone = reader.Loops is not null && (condition is null || condition.ConstantValue.Value is true);
        bool isKept = endsByBreakAlone ? reader.Try(() => KeepFrom(1)).Value is not null
            : Counted?.TryKeep(loop, condition, counting, goesOn => KeptIteration(loop, bottom, goesOn)) == true;
        if (!isKept)
        {
            Repeat(loop, Enter, bottom);
        }
    }

    /// <summary>One iteration of a kept loop, and whether another follows. None does after a break.</summary>
    private Expr KeptIteration(ILoopOperation loop, IEnumerable<IOperation> bottom, Func<Expr> goesOn)
    {
        Place follows = Paths.Variable(new Real(0));
        Land(loop.ExitLabel, () =>
        {
            Land(loop.ContinueLabel, () => Execute(loop.Body));
            Execute(bottom);
            if (!Paths.IsDead)
            {
                follows.Set(new Real(goesOn()));
            }
        });
        return reader.Code.AsReal(follows.Get(), loop.Syntax);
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
            Expr? Iterate(Expr index)
            {
                Bind(loop, stretch.At(index, at));
                return KeptIteration(loop, [], () => 1);
            }

            if (Counted!.TryKeep(0, reader.Stretches.Whole(stretch.Length, at), loop, loop.Syntax, Iterate))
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
