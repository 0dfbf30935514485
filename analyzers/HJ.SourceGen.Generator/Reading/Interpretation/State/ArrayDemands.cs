using Microsoft.CodeAnalysis;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>Where a local array lives if loops are kept. Each can do what those before it cannot, at a higher cost.</summary>
internal enum Storage
{
    /// <summary>In the dry run, as whole numbers.</summary>
    Whole,

    /// <summary>In the dry run, as real numbers.</summary>
    Exact,

    /// <summary>In a kernel, as a <see cref="LocalArray"/>, whose iterations do not depend on each other.</summary>
    Parallel,

    /// <summary>In the <see cref="Interpretation.History"/>. The dry run has the slot of each item.</summary>
    History,
}

/// <summary>An array needs more than it was made with, so the class must be read again.</summary>
internal sealed class ReadAgainException : Exception;

/// <summary>What earlier readings of a class have found out about its local arrays, by the place that makes each.</summary>
internal sealed class ArrayDemands
{
    private readonly Dictionary<SyntaxNode, Storage> demands = [];

    /// <summary>The least that an array needs, or null if a short one may be variables, and a copy its original.</summary>
    public Storage? Of(SyntaxNode site) => demands.TryGetValue(site, out Storage storage) ? storage : null;

    /// <summary>Notes a need of some arrays, and returns the exception to throw.</summary>
    public Exception Raise(Storage storage, params SyntaxNode[] sites)
    {
        SyntaxNode[] lower = [.. sites.Where(site => Of(site) is not { } known || known < storage)];
        Array.ForEach(lower, site => demands[site] = storage);
        return lower.Length > 0 ? new ReadAgainException() : Refusals.Unsupported(sites[0], $"this use of the array {Refusals.Quote(sites[0])}");
    }
}
