using HJ.SourceGen.Algebra;

namespace HJ.SourceGen.Model;

/// <summary>The symbols in which a class's methods are written.</summary>
/// <param name="State">One for each coordinate, or one for the array of them all.</param>
/// <param name="Covector">The ξ of Source and Target.</param>
/// <param name="Time">t.</param>
/// <param name="Frame">The array that starts with the parameters, and goes on with the tables of real numbers.</param>
/// <param name="Parameters">One for each.</param>
internal sealed record Unknowns(Expr[] State, Expr[] Covector, Expr Time, Expr Frame, Expr[] Parameters)
{
    public Expr[] All => [.. State, .. Covector, Time, Frame, .. Parameters];
}

/// <summary>What a class's methods compute.</summary>
/// <param name="Value">H, L or S.</param>
/// <param name="Throws">Not 0 where that or a force throws.</param>
/// <param name="Forces">What the forces add to each coordinate or to the array of them, or nothing.</param>
/// <param name="Suspects">What a vector field that is not finite may be blamed on.</param>
/// <param name="Casimirs">The declared ones.</param>
/// <param name="Brackets">The entries that are not 0.</param>
/// <param name="Maps">The source and the target, or nothing.</param>
/// <param name="Counts">The number of items in each parameter of H, if the state is an array.</param>
internal sealed record Formulas(Expr Value, Expr Throws, Expr[] Forces, Expr[] Suspects, Expr[] Casimirs, Expr[] Brackets, Expr[] Maps,
    Expr[] Counts)
{
    /// <summary>What numbers the <see cref="Iterations"/> of loops inside others.</summary>
    public Expr[] InnerLoops { get; init; } = [];

    public Expr[][] Lists => [[Value, Throws], Forces, Suspects, Casimirs, Brackets, Maps, Counts, InnerLoops];

    public Expr[] All => [.. Lists.SelectMany(list => list)];

    /// <summary>From <see cref="All"/>, and the length of each of the <see cref="Lists"/>.</summary>
    public static Formulas Of(Expr[] all, IReadOnlyList<int> lengths)
    {
        Expr[] List(int number) => all.Slice(lengths.Take(number).Sum(), lengths[number]);

        return new(all[0], all[1], List(1), List(2), List(3), List(4), List(5), List(6)) { InnerLoops = List(7) };
    }

    public Formulas Map(Func<Expr[], Expr[]> map) => Of(map(All), [.. Lists.Select(list => list.Length)]);
}
