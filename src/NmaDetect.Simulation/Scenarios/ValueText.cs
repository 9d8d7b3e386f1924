using System.Globalization;
using NmaDetect.Simulation.MonteCarlo;
using static NmaDetect.Simulation.Files.InputFile;

namespace NmaDetect.Simulation.Scenarios;

/// <summary>Parsers for the values of keys. Each throws a <see cref="FormatException"/> whose message follows the key's name.</summary>
internal static class ValueText
{
    private const NumberStyles Number = NumberStyles.Float;

    /// <summary>A whole number, which may be written as 1e6 or 1_000_000.</summary>
    public static long Whole(string text, long least, long most, string wayOut = "")
    {
        double rough = Finite(text, "a whole number");
        decimal value = Math.Abs(rough) < 1e20
            ? decimal.Parse(Plain(text), Number, CultureInfo.InvariantCulture)
            : Math.Sign(rough) * 1e20m;
        if (value != decimal.Truncate(value))
        {
            throw new FormatException($"must be a whole number, not {Quote(text)}.");
        }

        return value < least ? throw new FormatException($"must be at least {least}, not {text}.")
            : value > most ? throw new FormatException($"is {text}, past the limit of {most}. {wayOut}".TrimEnd())
            : (long)value;
    }

    public static double Real(string text, double least, double most)
    {
        double value = Finite(text, "a number");
        return value >= least && value <= most ? value : throw new FormatException($"must be from {least} to {most}, not {text}.");
    }

    /// <summary>A number in a unit, which any complaint names.</summary>
    public static double Measure(string text, double least, double most, string unit)
    {
        double value = Finite(text, $"a number of {unit}");
        return value >= least && value <= most
            ? value
            : throw new FormatException($"is in {unit}. It must be from {least} to {most}, not {text}.");
    }

    /// <summary>A comma list of numbers, in their order and with their repeats.</summary>
    public static double[] List(string text, double least, double most) =>
        [.. text.Split(',', StringSplitOptions.TrimEntries).Select(item => Real(item, least, most))];

    public static bool Boolean(string text) => Choice(text, ["true", "false"]) == "true";

    public static string Choice(string text, IReadOnlyCollection<string> choices) =>
        choices.FirstOrDefault(choice => choice == Names.Normalise(text))
        ?? throw new FormatException($"cannot be {Quote(text)}. {Names.Suggest(text, choices)}");

    /// <summary>A comma list of choices, without repeats.</summary>
    public static string[] Choices(string text, IReadOnlyCollection<string> choices) =>
        [.. Items(text).Select(item => Choice(item, choices)).Distinct()];

    /// <summary>A comma list of numbers and first:step:last ranges, in rising order and without repeats.</summary>
    public static double[] Sweep(string text, double least, double most)
    {
        SortedSet<double> values = [];
        foreach (double value in Items(text).SelectMany(item => Range(item, least, most)))
        {
            // Rounding makes 0.1 + 0.2 the point 0.3, and adding zero makes −0 the point 0.
            values.Add(Math.Round(value, 6) + 0.0);
            CheckPoints(values.Count);
        }

        return [.. values];
    }

    private static IEnumerable<double> Range(string text, double least, double most)
    {
        string[] parts = text.Split(':');
        if (parts.Length == 1)
        {
            return [Real(text, least, most)];
        }

        if (parts.Length != 3)
        {
            throw new FormatException($"takes a range as first:step:last, such as -4:1:2, not {Quote(text)}.");
        }

        (double first, double step, double last) = (Real(parts[0], least, most), Finite(parts[1], "a number"), Real(parts[2], least, most));
        if (step == 0 || (last - first) / step < 0)
        {
            throw new FormatException($"has a step of {step}, which never leads from {first} to {last}. A range is first:step:last.");
        }

        double points = Math.Floor(((last - first) / step) + 1e-9) + 1;
        CheckPoints(points);
        return Enumerable.Range(0, (int)points).Select(index => first + (index * step));
    }

    private static void CheckPoints(double points)
    {
        if (points > RunLimits.SweepPoints)
        {
            throw new FormatException($"has {points:G6} points, past the limit of {RunLimits.SweepPoints}. Use a larger step.");
        }
    }

    private static string[] Items(string text) =>
        text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) is { Length: > 0 } items
            ? items
            : throw new FormatException("is empty.");

    private static double Finite(string text, string expected) =>
        double.TryParse(Plain(text), Number, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : throw new FormatException($"must be {expected}, not {Quote(text)}.");

    private static string Plain(string text) => text.Replace('−', '-').Replace('–', '-').Replace("_", "", StringComparison.Ordinal);
}
