using System.Runtime.CompilerServices;

namespace HJ.Lanes;

/// <summary>A number as the sum of two, for the few operations that must not be rounded. They need fused multiply-add.</summary>
[method: MethodImpl(Hot.Inline)]
internal readonly struct Twofold<T, L>(T high, T low)
    where T : unmanaged where L : struct, IRunLanes<T>
{
    public readonly T High = high, Low = low;

    public T Sum { [MethodImpl(Hot.Inline)] get => L.Add(High, Low); }

    /// <summary>The same number, with a low part that is below the last bit of the high one.</summary>
    public Twofold<T, L> Normalised
    {
        [MethodImpl(Hot.Inline)]
        get
        {
            T sum = Sum;
            return new(sum, L.Add(L.Sub(High, sum), Low));
        }
    }

    public Twofold<T, L> Root
    {
        [MethodImpl(Hot.Inline)]
        get
        {
            T root = L.Sqrt(High);
            return new(root, L.Div(L.Add(L.Fnma(root, root, High), Low), L.Add(root, root)));
        }
    }

    /// <summary>Knuth's exact sum.</summary>
    [MethodImpl(Hot.Inline)]
    public static Twofold<T, L> Add(T a, T b)
    {
        T sum = L.Add(a, b), ofB = L.Sub(sum, a);
        return new(sum, L.Add(L.Sub(a, L.Sub(sum, ofB)), L.Sub(b, ofB)));
    }

    [MethodImpl(Hot.Inline)]
    public static Twofold<T, L> Product(T a, T b)
    {
        T product = L.Mul(a, b);
        return new(product, L.Fms(a, b, product));
    }

    /// <summary>Adds what is as small as the low part.</summary>
    [MethodImpl(Hot.Inline)]
    public Twofold<T, L> Plus(T small) => new(High, L.Add(Low, small));

    [MethodImpl(Hot.Inline)]
    public Twofold<T, L> PlusExactly(T other) => Add(High, other).Plus(Low).Normalised;

    [MethodImpl(Hot.Inline)]
    public Twofold<T, L> Times(T factor) => Product(High, factor).Plus(L.Mul(Low, factor));

    [MethodImpl(Hot.Inline)]
    public Twofold<T, L> Over(Twofold<T, L> divisor)
    {
        T inverse = L.Div(L.Constant(1), divisor.Sum), quotient = L.Mul(Sum, inverse);
        return new(quotient, L.Mul(L.Add(L.Fnma(quotient, divisor.High, High), L.Fnma(quotient, divisor.Low, Low)), inverse));
    }
}
