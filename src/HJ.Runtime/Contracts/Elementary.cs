using System.ComponentModel;

namespace HJ.CompilerServices;

/// <summary>The functions of <see cref="Math"/> that generated code calls by name.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public enum Elementary
{
    /// <summary>Math.Pow.</summary>
    Pow,

    /// <summary>Math.Atan2.</summary>
    Atan2,

    /// <summary>Math.Tan.</summary>
    Tan,

    /// <summary>Math.Asin.</summary>
    Asin,

    /// <summary>Math.Acos.</summary>
    Acos,

    /// <summary>Math.Atan.</summary>
    Atan,

    /// <summary>Math.Sinh.</summary>
    Sinh,

    /// <summary>Math.Cosh.</summary>
    Cosh,

    /// <summary>Math.Tanh.</summary>
    Tanh,

    /// <summary>Math.Asinh.</summary>
    Asinh,

    /// <summary>Math.Acosh.</summary>
    Acosh,

    /// <summary>Math.Atanh.</summary>
    Atanh,

    /// <summary>Math.Exp.</summary>
    Exp,

    /// <summary>Math.Log.</summary>
    Log,

    /// <summary>Math.Cbrt.</summary>
    Cbrt,

    /// <summary>Math.Floor.</summary>
    Floor,

    /// <summary>Math.Round.</summary>
    Round,
}
