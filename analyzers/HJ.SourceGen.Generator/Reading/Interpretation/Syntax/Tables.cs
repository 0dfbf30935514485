using HJ.SourceGen.Algebra;
using Microsoft.CodeAnalysis;
using static HJ.SourceGen.Algebra.Functions;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>Indices that are not known at compile time. A state at which one is out of range is outside the domain.</summary>
internal sealed class Tables(Interpreter reader)
{
    /// <summary>An index of a kept loop into an array of the class, as late code; or null for any other index.</summary>
    public string? Subscript(RunTime array, Value index, string measure, SyntaxNode at) =>
        reader.Loops is not null && !reader.Reads.IsSketching && reader.Code.AsReal(index, at) is var whole && whole.IsWhole()
            ? $"(int){reader.Reads.Outside.Token(whole, new Model.TableAxis(array.Code!, measure, array.Type.IsReferenceType))}" : null;

    /// <summary>The index as late code. It is clamped, since the inside of a step may stray beyond a table's edge.</summary>
    public string IndexCode(Expr index, string lengthCode)
    {
        RequireInRange(index, reader.Reads.Number($"(double){lengthCode}", lengthCode, reader.Paths.Condition, isWhole: true));
        return $"global::System.Math.Clamp((int){reader.Reads.Outside.Token(index, isWhole: true)}, 0, {lengthCode} - 1)";
    }

    /// <summary>An element of one of the method's own arrays: a choice among them all.</summary>
    public Place Element(Sequence items, Expr[] indices, SyntaxNode at)
    {
        if (reader.Loops is not null && indices.All(index => index.IsWhole()))
        {
            items.OnPick?.Invoke();
        }

        Expr offset = 0;
        for (int axis = 0; axis < items.Shape.Length; axis++)
        {
            RequireInRange(indices[axis], items.Shape[axis]);
            offset = offset * items.Shape[axis] + indices[axis];
        }

        Value Get()
        {
            Value[] values = reader.Sequences.Values(items, at);
            Value Among(int from, int to) => to - from == 1 ? values[from]
                : reader.Code.Merge(Less(offset, (from + to) / 2 - 0.5), Among(from, (from + to) / 2), Among((from + to) / 2, to));
            return Among(0, Refusals.InRange(values.Length - 1, values.Length, at) + 1);
        }

        return new(Get, value => items.Indices.ToList().ForEach(i => items.At(i).Set(reader.Code.Merge(Equal(offset, i), value, items.At(i).Get()))));
    }

    private void RequireInRange(Expr index, Expr length)
    {
        if (reader.Loops is { } loops && index.IsWhole() && length.IsWhole())
        {
            loops.RequireInRange(index, length, "an array of the method");
        }
        else
        {
            reader.Paths.ThrowWhere(Or(Less(index, 0), Not(Less(index, length))));
        }
    }
}
