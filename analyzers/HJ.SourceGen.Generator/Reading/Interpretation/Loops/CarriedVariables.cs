using Microsoft.CodeAnalysis;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>The variables that a loop writes, each cut into the values that it carries.</summary>
internal sealed class CarriedVariables(Interpreter reader, SyntaxNode at)
{
    private readonly Dictionary<Paths.Cell, Tree> variables = [];

    public IEnumerable<CarriedValue> Values => variables.Values.SelectMany(tree => tree.Leaves);

    public CarriedValue? ValueOf(Place variable) => variables.TryGetValue(variable.Cell!, out Tree? tree) ? tree.Leaves[0] : null;

    /// <summary>Sets each variable from its parts.</summary>
    public void Assign(Func<CarriedValue, Value> part)
    {
        foreach (KeyValuePair<Paths.Cell, Tree> variable in variables)
        {
            reader.Paths.Write(variable.Key, variable.Value.Build(new(variable.Value.Leaves.Select(part))));
        }
    }

    /// <summary>What an iteration has left of each value, from the variables that it wrote. Those that are new are taken in.</summary>
    public (CarriedValue Value, Value Left)[] Left(IEnumerable<(Paths.Cell Cell, Value? Value)> written)
    {
        List<(CarriedValue, Value)> parts = [];
        foreach ((Paths.Cell cell, Value? left) in written)
        {
            if (!variables.ContainsKey(cell) && left is not null && !left.Equals(cell.Value))
            {
                variables[cell] = Cut(cell.Value ?? Blank(left), left);
            }

            if (variables.TryGetValue(cell, out Tree? tree))
            {
                parts.AddRange(tree.Leaves.Zip(tree.Split(left!), (value, part) => (value, part)));
            }
        }

        return [.. parts];
    }

    /// <summary>A value for a variable that has none before the loop. C# sees to it that this is never read.</summary>
    private static Value Blank(Value like) => like switch
    {
        Composite parts => Composite.Of(parts.Fields.Keys, parts.Fields.Values.Select(Blank)),
        _ when RunTimeCode.IsNumber(like) => new Whole(0),
        _ => like is RunTime ? Unusable.Nothing with { Code = "default" } : Unusable.Nothing,
    };

    private Tree Cut(Value start, Value left)
    {
        if (start is Composite whole && left is Composite changed && whole.Fields.Keys.All(changed.Fields.ContainsKey))
        {
            string[] names = [.. whole.Fields.Keys.OrderBy(name => name, StringComparer.Ordinal)];
            Tree[] parts = [.. names.Select(name => Cut(whole.Fields[name], changed.Fields[name]))];
            return new(
                [.. parts.SelectMany(part => part.Leaves)],
                value => [.. names.SelectMany((name, i) => parts[i].Split((value as Composite)?.Fields[name] ?? Unusable.Nothing))],
                leaves => Composite.Of(names, [.. parts.Select(part => part.Build(leaves))]));
        }

        bool areOtherArrays = !start.Equals(left) && TrackedArrays.SiteOf(start) is not null && TrackedArrays.SiteOf(left) is not null;
        return areOtherArrays && start is not Stretch { Lengths: not null } ? CutArray(start, left)
            : new([new(reader, start, at)], value => [value], leaves => leaves.Dequeue());
    }

    /// <summary>A variable that stands for one local array and then another, as in a swap, carries their place and their length.</summary>
    private Tree CutArray(Value start, Value left)
    {
        var arrays = new TrackedArrays(reader, reader.Loops!);
        TrackedArray first = arrays.Alike(left, start);
        Value[] Split(Value value) => TrackedArrays.SiteOf(value) is not null && arrays.Alike(start, value) is var array
            ? [Stretches.ValueOf(array.Start), Stretches.ValueOf(array.Count)]
            : [Unusable.Nothing, Unusable.Nothing];
        Value Build(Queue<Value> leaves) => (reader.Code.AsWhole(leaves.Dequeue()), reader.Code.AsWhole(leaves.Dequeue())) is ({ } place, { } count)
            ? arrays.View(first with { Start = place, Count = count })
            : TrackedArrays.ChosenByState;

        return new([.. Split(start).Select(part => new CarriedValue(reader, part, at))], Split, Build);
    }

    /// <param name="Leaves">The values in a variable.</param>
    /// <param name="Split">From the variable's value to theirs.</param>
    /// <param name="Build">The other way.</param>
    private sealed record Tree(CarriedValue[] Leaves, Func<Value, Value[]> Split, Func<Queue<Value>, Value> Build);
}
