using System.ComponentModel;

namespace HJ.CompilerServices;

/// <summary>How the runtime reaches a generated class. Only the generator and a sum implement this.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IGenerated
{
    /// <summary>The class's kernels, for the sizes and the lists of indices that the instance has now.</summary>
    Engine Engine { get; }

    /// <summary>The terms of a sum, as in <see cref="Engine.Terms"/>.</summary>
    internal IReadOnlyList<IGenerated> Terms => [];

    /// <summary>Reads the fields and properties that the energy uses.</summary>
    void ReadParameters(Span<double> values);

    /// <summary>Calls the class's own method, H or L.</summary>
    double CallMethod(ReadOnlySpan<double> x, double t) => double.NaN;

    /// <summary>Adds what the class's own forces give to some rates, and says whether it could call them.</summary>
    bool CallForces(ReadOnlySpan<double> x, double t, Span<double> rates) => false;

    /// <summary>Reads the sizes and the lists of indices, where loops are kept.</summary>
    void ReadLayout(LayoutKey key)
    {
    }

    /// <summary>Tests the indices of the loops that are kept, and records their whole numbers.</summary>
    void RecordWholes(DryRun run)
    {
    }

    /// <summary>Writes their real numbers among the parameters.</summary>
    void RecordReals(DryRun run, Span<double> values)
    {
    }

    /// <summary>Calls the class's Bracket, where loops are kept.</summary>
    double CallBracket(int i, int j, ReadOnlySpan<double> x) => 0;

    /// <summary>Calls one of <see cref="Description.Functions"/>.</summary>
    double CallFunction(int number, ReadOnlySpan<double> arguments) => double.NaN;
}
