using System.Globalization;

namespace HJ.Tests.Support;

public static class Locales
{
    /// <summary>A decimal comma and a true minus sign, as in Swedish. It is made up, since a machine may have no locales.</summary>
    public static CultureInfo DecimalComma
    {
        get
        {
            var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
            (culture.NumberFormat.NumberDecimalSeparator, culture.NumberFormat.NumberGroupSeparator, culture.NumberFormat.NegativeSign) = (",", ".", "−");
            return culture;
        }
    }
}
