namespace HJ;

/// <summary>A vector in space. An energy method may take it as three coordinates.</summary>
/// <param name="X">The first component.</param>
/// <param name="Y">The second component.</param>
/// <param name="Z">The third component.</param>
public readonly record struct Vec3(double X, double Y, double Z)
{
    /// <summary>The zero vector.</summary>
    public static Vec3 Zero => default;

    /// <summary>The unit vector along X.</summary>
    public static Vec3 UnitX => new(1, 0, 0);

    /// <summary>The unit vector along Y.</summary>
    public static Vec3 UnitY => new(0, 1, 0);

    /// <summary>The unit vector along Z.</summary>
    public static Vec3 UnitZ => new(0, 0, 1);

    /// <summary>A component by its index, from 0.</summary>
    public double this[int index] => index switch { 0 => X, 1 => Y, 2 => Z, _ => throw new ArgumentOutOfRangeException(nameof(index)) };

    /// <summary>The sum.</summary>
    public static Vec3 operator +(Vec3 a, Vec3 b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    /// <summary>The difference.</summary>
    public static Vec3 operator -(Vec3 a, Vec3 b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    /// <summary>The opposite vector.</summary>
    public static Vec3 operator -(Vec3 a) => new(-a.X, -a.Y, -a.Z);

    /// <summary>A multiple.</summary>
    public static Vec3 operator *(double k, Vec3 a) => new(k * a.X, k * a.Y, k * a.Z);

    /// <summary>A multiple.</summary>
    public static Vec3 operator *(Vec3 a, double k) => k * a;

    /// <summary>A fraction.</summary>
    public static Vec3 operator /(Vec3 a, double k) => new(a.X / k, a.Y / k, a.Z / k);

    /// <summary>The scalar product.</summary>
    public static double Dot(Vec3 a, Vec3 b) => a.X * b.X + a.Y * b.Y + a.Z * b.Z;

    /// <summary>The vector product.</summary>
    public static Vec3 Cross(Vec3 a, Vec3 b) => new(a.Y * b.Z - a.Z * b.Y, a.Z * b.X - a.X * b.Z, a.X * b.Y - a.Y * b.X);

    /// <summary>The length of a − b.</summary>
    public static double Distance(Vec3 a, Vec3 b) => (a - b).Length();

    /// <summary>The unit vector along <paramref name="a"/>.</summary>
    public static Vec3 Normalize(Vec3 a) => a / a.Length();

    /// <summary>The scalar product with another vector.</summary>
    public double Dot(Vec3 other) => Dot(this, other);

    /// <summary>The vector product with another vector.</summary>
    public Vec3 Cross(Vec3 other) => Cross(this, other);

    /// <summary>The Euclidean length.</summary>
    public double Length() => Math.Sqrt(LengthSquared());

    /// <summary>The square of the length.</summary>
    public double LengthSquared() => Dot(this, this);
}
