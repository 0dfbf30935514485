namespace HJ;

/// <summary>A vector in the plane. An energy method may take it as two coordinates.</summary>
/// <param name="X">The first component.</param>
/// <param name="Y">The second component.</param>
public readonly record struct Vec2(double X, double Y)
{
    /// <summary>The zero vector.</summary>
    public static Vec2 Zero => default;

    /// <summary>The unit vector along X.</summary>
    public static Vec2 UnitX => new(1, 0);

    /// <summary>The unit vector along Y.</summary>
    public static Vec2 UnitY => new(0, 1);

    /// <summary>A component by its index, from 0.</summary>
    public double this[int index] => index switch { 0 => X, 1 => Y, _ => throw new ArgumentOutOfRangeException(nameof(index)) };

    /// <summary>The sum.</summary>
    public static Vec2 operator +(Vec2 a, Vec2 b) => new(a.X + b.X, a.Y + b.Y);

    /// <summary>The difference.</summary>
    public static Vec2 operator -(Vec2 a, Vec2 b) => new(a.X - b.X, a.Y - b.Y);

    /// <summary>The opposite vector.</summary>
    public static Vec2 operator -(Vec2 a) => new(-a.X, -a.Y);

    /// <summary>A multiple.</summary>
    public static Vec2 operator *(double k, Vec2 a) => new(k * a.X, k * a.Y);

    /// <summary>A multiple.</summary>
    public static Vec2 operator *(Vec2 a, double k) => k * a;

    /// <summary>A fraction.</summary>
    public static Vec2 operator /(Vec2 a, double k) => new(a.X / k, a.Y / k);

    /// <summary>The scalar product.</summary>
    public static double Dot(Vec2 a, Vec2 b) => a.X * b.X + a.Y * b.Y;

    /// <summary>The signed area a.X·b.Y − a.Y·b.X.</summary>
    public static double Cross(Vec2 a, Vec2 b) => a.X * b.Y - a.Y * b.X;

    /// <summary>The length of a − b.</summary>
    public static double Distance(Vec2 a, Vec2 b) => (a - b).Length();

    /// <summary>The unit vector along <paramref name="a"/>.</summary>
    public static Vec2 Normalize(Vec2 a) => a / a.Length();

    /// <summary>The scalar product with another vector.</summary>
    public double Dot(Vec2 other) => Dot(this, other);

    /// <summary>The signed area with another vector.</summary>
    public double Cross(Vec2 other) => Cross(this, other);

    /// <summary>The Euclidean length.</summary>
    public double Length() => Math.Sqrt(LengthSquared());

    /// <summary>The square of the length.</summary>
    public double LengthSquared() => Dot(this, this);
}
