using System.ComponentModel;

namespace HJ.CompilerServices;

/// <summary>How the runtime reaches a generated class. Only the generator implements this.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IGenerated
{
    /// <summary>The class's kernel.</summary>
    Engine Engine { get; }

    /// <summary>Reads the fields and properties that the energy uses.</summary>
    void ReadParameters(Span<double> values);
}
