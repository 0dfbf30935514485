using HJ.SourceGen.Algebra;

namespace HJ.SourceGen.Kernels.Loops;

/// <summary>Turns the values that a routine writes into arrays. One that would only be stored and copied goes straight to its port.</summary>
internal sealed class Stores(Basis basis)
{
    public List<(Port Port, Expr Array)> Results { get; } = [];

    public List<(Expr Start, Expr Length)> Cleared { get; } = [];

    public void Add(Port port, ValueRun run, Expr[] values)
    {
        Node[] addresses = run.Addresses(basis.Graph);
        Expr[] old = Arrays.Get(basis[port], addresses);
        if (port == Port.Output && run is { Repeat: not null, Width: 1 } && TryScatter(run, values[0], old[0]))
        {
            return;
        }

        foreach (int i in Enumerable.Range(0, run.Width).Where(i => !IsSame(values[i], old[i])))
        {
            Results.Add((port, Scopes.Close(Arrays.Set(addresses[i], values[i]), run.Repeat?.Index)));
        }
    }

    /// <summary>Whether a value is an element that is in its place already. The length that its address names does not matter.</summary>
    private static bool IsSame(Expr value, Expr element) => value is { Factor: 1, Node: { Op: Op.Get } read }
        && read.A == element.Node!.A && (read.B!.A, read.B.K) == (element.Node.B!.A, element.Node.B.K);

    /// <summary>The array and the factor, if a term is a multiple of the elements of a computed array that has no others.</summary>
    private static (Node Array, Expr Factor)? AsArray(Expr term, Node element) => term.Node switch
    {
        { Op: Op.Get, A.IsArray: true } read when read.B == element => (read.A, term.Factor),
        { Op: Op.Multiply, A.Scope: null } product => AsArray(product.B, element) is var (array, k) ? (array, term.Factor * k * product.A) : null,
        { Op: Op.Multiply, B.Scope: null } product => AsArray(product.A, element) is var (array, k) ? (array, term.Factor * k * product.B) : null,
        _ => null,
    };

    private bool TryScatter(ValueRun run, Expr value, Expr old)
    {
        Node element = Stripe.Alone(basis.Graph, run.Repeat!.Count, 1).Address(run.Repeat.Index);
        List<Expr> terms = Sums.Terms(value).FindAll(term => !term.IsZero);
        bool addsToOld = terms.RemoveAll(term => IsSame(term, old)) > 0;
        (Node Array, Expr Factor)?[] arrays = [.. terms.Select(term => AsArray(term, element))];
        if (arrays.Contains(null))
        {
            return false;
        }

        if (!addsToOld)
        {
            Cleared.Add((run.Start, run.Length));
        }

        foreach ((Node array, Expr factor) in arrays.Select(each => each!.Value))
        {
            Results.Add((Port.Output, Arrays.Map(array, (address, term) => Arrays.Put(Arrays.Shifted(address, run.Start), factor * term))));
        }

        return true;
    }
}
