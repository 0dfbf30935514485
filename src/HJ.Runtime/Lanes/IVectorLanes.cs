namespace HJ.Lanes;

/// <summary>What a vector needs for its elementary functions, beside the arithmetic of a run.</summary>
internal interface IVectorLanes<T> : IRunLanes<T>
    where T : unmanaged
{
    /// <summary>⌊log₂ a⌋, for a positive normal number.</summary>
    static abstract T Exponent(T a);

    /// <summary>a·2^k, for a whole k up to about ±2000.</summary>
    static abstract T Scale(T a, T k);

    static abstract T Floor(T a);

    /// <summary>a, brought within ±limit. A NaN stays one.</summary>
    static abstract T Clamp(T a, double limit);

    /// <summary>The first value where a &lt; b, else the second.</summary>
    static abstract T IfLess(T a, T b, T then, T otherwise);

    /// <summary>a, negated where the sign of the other is set.</summary>
    static abstract T TimesSignOf(T a, T other);
}
