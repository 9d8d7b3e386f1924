using System.Globalization;

namespace NmaDetect.Simulation.MonteCarlo;

/// <summary>
/// A sum of doubles that is never rounded, so that it does not depend on their order: a fixed-point number from 2⁻⁴⁴⁸ to 2⁹⁶, with 32
/// bits in each digit. Two sums add digit by digit. What a term has below the last place is dropped.
/// </summary>
internal readonly ref struct ExactSum(Span<long> digits)
{
    public const int Digits = 17;
    private const int DigitBits = 32, LastPlace = -448;

    private readonly Span<long> _digits = digits;

    /// <summary>The nearest double, within rounding. It is the same for equal sums once they are <see cref="Carry">carried</see>.</summary>
    public double Value
    {
        get
        {
            double value = 0;
            for (int digit = 0; digit < Digits; digit++)
            {
                value += PartAt(digit);
            }

            return value;
        }
    }

    /// <summary>Whether a term is one that a sum can hold.</summary>
    public static bool Holds(double term) => term >= 0 && term < Math.ScaleB(1, LastPlace + (Digits * DigitBits));

    public void Add(double term)
    {
        for (int digit = term > 0 ? (Math.ILogB(term) - LastPlace) / DigitBits : -1; digit >= 0 && term > 0; digit--)
        {
            double whole = Math.Floor(Math.ScaleB(term, -PlaceOf(digit)));
            _digits[digit] += (long)whole;
            term -= Math.ScaleB(whole, PlaceOf(digit));
        }
    }

    /// <summary>Brings each digit back to 32 bits. There is room for 2³¹ additions between two calls.</summary>
    public void Carry()
    {
        for (int digit = 0; digit < Digits - 1; digit++)
        {
            _digits[digit + 1] += _digits[digit] >> DigitBits;
            _digits[digit] &= uint.MaxValue;
        }
    }

    /// <summary>Doubles that add up to it exactly, the largest first, with spaces between them.</summary>
    public override string ToString()
    {
        List<string> parts = [];
        for (int digit = Digits - 1; digit >= 0; digit--)
        {
            if (_digits[digit] != 0)
            {
                parts.Add(PartAt(digit).ToString("R", CultureInfo.InvariantCulture));
            }
        }

        return parts.Count > 0 ? string.Join(' ', parts) : "0";
    }

    /// <summary>Adds a sum from <see cref="ToString"/>. Returns false if the text is none.</summary>
    public bool TryAdd(string text)
    {
        foreach (string part in text.Split(' '))
        {
            if (!double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out double term) || !Holds(term))
            {
                return false;
            }

            Add(term);
        }

        return true;
    }

    private static int PlaceOf(int digit) => LastPlace + (digit * DigitBits);

    private double PartAt(int digit) => _digits[digit] == 0 ? 0 : Math.ScaleB(_digits[digit], PlaceOf(digit));
}
