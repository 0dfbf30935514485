using System.ComponentModel;

namespace HJ.CompilerServices;

/// <summary>The arithmetic that generated code is written in, so that one text runs on numbers, on vectors and on derivatives.</summary>
/// <typeparam name="T">A number or a vector of numbers.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface ILanes<T>
    where T : unmanaged
{
    /// <summary>k.</summary>
    static abstract T Constant(double k);

    /// <summary>a + b.</summary>
    static abstract T Add(T a, T b);

    /// <summary>a − b.</summary>
    static abstract T Sub(T a, T b);

    /// <summary>a·b.</summary>
    static abstract T Mul(T a, T b);

    /// <summary>a/b.</summary>
    static abstract T Div(T a, T b);

    /// <summary>−a.</summary>
    static abstract T Neg(T a);

    /// <summary>a·b + c.</summary>
    static abstract T Fma(T a, T b, T c);

    /// <summary>a·b − c.</summary>
    static abstract T Fms(T a, T b, T c);

    /// <summary>c − a·b.</summary>
    static abstract T Fnma(T a, T b, T c);

    /// <summary>√a.</summary>
    static abstract T Sqrt(T a);

    /// <summary>1/√a.</summary>
    static abstract T InverseSqrt(T a);

    /// <summary>1 where a &lt; b, else 0.</summary>
    static abstract T Less(T a, T b);

    /// <summary>1 where a = b, else 0.</summary>
    static abstract T Equal(T a, T b);

    /// <summary>a where the condition is not 0, else b.</summary>
    static abstract T Choose(T condition, T a, T b);

    /// <summary>The larger of |a| and |b| in each lane. A NaN in b is passed over.</summary>
    static virtual T Larger(T a, T b) => throw new NotSupportedException();

    /// <summary>sin a, with cos a.</summary>
    static abstract T SinCos(T a, out T cos);

    /// <summary>A function of a, or of a and b.</summary>
    static abstract T Apply(Elementary f, T a, T b);

    /// <summary>The same without a call, for a routine that has room for the function's code.</summary>
    static abstract T ApplyInPlace(Elementary f, T a, T b);
}
