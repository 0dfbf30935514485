using HJ.SourceGen.Algebra;

namespace HJ.SourceGen.Schemes.ClosedForm;

/// <summary>A product of whole powers of numbered atoms. The powers may be negative.</summary>
internal readonly struct Monomial : IEquatable<Monomial>
{
    private readonly int[]? exponents;

    public Monomial(int[] exponents) => this.exponents = exponents.LastOrDefault() == 0 ? exponents.Slice(0, Array.FindLastIndex(exponents, power => power != 0) + 1) : exponents;

    /// <summary>The atoms that it has, in order.</summary>
    public IEnumerable<(int Atom, int Power)> Factors => (exponents ?? []).Select((power, atom) => (atom, power)).Where(factor => factor.power != 0);

    private int Length => exponents?.Length ?? 0;

    public int this[int atom] => atom < Length ? exponents![atom] : 0;

    public static Monomial operator *(Monomial a, Monomial b) => Combine(a, b, static (x, y) => x + y);

    public static Monomial operator /(Monomial a, Monomial b) => Combine(a, b, static (x, y) => x - y);

    public static Monomial Of(int atom)
    {
        int[] exponents = new int[atom + 1];
        exponents[atom] = 1;
        return new(exponents);
    }

    /// <summary>What both have in common: of each atom the power nearer to 0, unless the signs differ.</summary>
    public static Monomial Common(Monomial a, Monomial b) => Combine(a, b, static (x, y) => x * y <= 0 ? 0 : Math.Abs(x) < Math.Abs(y) ? x : y);

    public bool Equals(Monomial other) => exponents.AsSpan().SequenceEqual(other.exponents);

    public override bool Equals(object? obj) => obj is Monomial other && Equals(other);

    public override int GetHashCode()
    {
        int hash = 0;
        for (int i = 0; i < Length; i++)
        {
            hash = unchecked(hash * 37 + exponents![i]);
        }

        return hash;
    }

    private static Monomial Combine(Monomial a, Monomial b, Func<int, int, int> combine)
    {
        int length = Math.Max(a.Length, b.Length);
        while (length > 0 && combine(a[length - 1], b[length - 1]) == 0)
        {
            length--;
        }

        int[] exponents = new int[length];
        for (int i = 0; i < length; i++)
        {
            exponents[i] = combine(a[i], b[i]);
        }

        return new(exponents);
    }
}
