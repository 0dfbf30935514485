using HJ.SourceGen.Algebra;
using Microsoft.CodeAnalysis;
using static HJ.SourceGen.Algebra.Functions;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>Some writes to a local array, on top of earlier ones.</summary>
/// <param name="Earlier">Those, or null for an array of zeros.</param>
/// <param name="Values">What is written.</param>
/// <param name="Replaced">An array that is not 0 at the items whose old value is replaced. To the others it is added.</param>
internal sealed record ArrayWrite(ArrayWrite? Earlier, Expr Values, Expr Replaced);

internal enum UseKind { Read, Add, Assign }

/// <summary>One use of an item in a loop.</summary>
internal sealed record ArrayUse(LocalArray Array, UseKind Kind, Expr Index);

/// <summary>An array of numbers or vectors that the method made, with a length that is known at run time.</summary>
internal sealed class LocalArray(Stripe stripe, SyntaxNode site)
{
    /// <summary>Where it was made.</summary>
    public SyntaxNode Site => site;

    public Stripe Stripe => stripe;

    public ArrayWrite? Latest { get; set; }

    /// <summary>Its contents, as one computed array.</summary>
    public Expr Contents
    {
        get
        {
            if (Latest?.Earlier is null)
            {
                return Latest?.Values ?? 0;
            }

            Node index = Scopes.Loop(stripe.Graph, 0, stripe.Count);
            return Scopes.Sum(index, Puts(index, Read(index)));
        }
    }

    public Expr[] Read(Expr index) => Read(Latest, stripe.Addresses(index));

    /// <summary>Adds to an item, or replaces it, where a condition holds.</summary>
    public void Write(Expr index, Expr[] components, Expr condition, bool replaces) => Latest = new(
        Latest, Puts(index, [.. components.Select(value => Select(condition, value, 0))]), replaces ? Arrays.Put(stripe.Address(index), condition) : 0);

    /// <summary>What has been written since an earlier write.</summary>
    public IEnumerable<Expr> Since(ArrayWrite? before)
    {
        for (ArrayWrite? write = Latest; !ReferenceEquals(write, before); write = write.Earlier)
        {
            yield return write!.Values;
            yield return write.Replaced;
        }
    }

    /// <summary>Turns the writes of one iteration into those of the whole loop. That is right only if no iteration needs what another wrote.</summary>
    /// <param name="before">The latest write before the loop.</param>
    /// <param name="close">From one iteration's array to the loop's.</param>
    public void Close(ArrayWrite? before, Func<Expr, Expr> close)
    {
        ArrayWrite? Closed(ArrayWrite? write) => ReferenceEquals(write, before) ? before : new(Closed(write!.Earlier), close(write.Values), close(write.Replaced));
        Latest = Closed(Latest);
    }

    /// <summary>Joins writes that only add, so that they are stored as one array. No loop may be open.</summary>
    public void Compact()
    {
        static ArrayWrite? Compacted(ArrayWrite? write) => write is null ? null : Compacted(write.Earlier) switch
        {
            null => write.Values.IsZero ? null : new(null, write.Values, 0),
            { Replaced.IsZero: true } sum when write.Replaced.IsZero => sum with { Values = sum.Values + write.Values },
            var earlier => write with { Earlier = earlier },
        };

        Latest = Compacted(Latest);
    }

    private static Expr[] Read(ArrayWrite? write, Node[] addresses)
    {
        if (write is null)
        {
            return new Expr[addresses.Length];
        }

        Expr isReplaced = Arrays.Get(write.Replaced, addresses[0]);
        return Arrays.Get(write.Values, addresses).Plus([.. Read(write.Earlier, addresses).Select(old => Select(isReplaced, 0, old))]);
    }

    private Expr Puts(Expr index, Expr[] components) => Expr.Sum(components.Select((value, i) => Arrays.Put(stripe.Address(index, i), value)));
}
