using System.ComponentModel;

namespace HJ.CompilerServices;

/// <summary>What the result of the class's own method is compared with at the start of a run.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public enum Comparison
{
    /// <summary>Nothing.</summary>
    None,

    /// <summary>The energy of <see cref="ISystemKernel.Gradient"/>.</summary>
    WithEnergy,

    /// <summary>The value of <see cref="ISystemKernel.Written"/>.</summary>
    WithWritten,
}
