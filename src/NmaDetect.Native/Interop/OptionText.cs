using System.Globalization;

namespace NmaDetect.Native;

/// <summary>
/// Options as key=value words, so that a new one changes no structure of the C interface. Letter case does not matter, and an
/// underscore in a key stands for a hyphen, as Python and MATLAB need.
/// </summary>
internal sealed class OptionText
{
    private readonly Dictionary<string, string> _unread = [];
    private readonly List<string> _keys = [];

    public OptionText(string text)
    {
        foreach (string word in text.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries))
        {
            if (word.Split('=') is not [{ Length: > 0 } key, { Length: > 0 } value])
            {
                throw new ArgumentException($"'{word}' is no option. Write key=value words with spaces between them.");
            }

            if (!_unread.TryAdd(key.Replace('_', '-').ToLowerInvariant(), value))
            {
                throw new ArgumentException($"The option {key} is given twice.");
            }
        }
    }

    public static T Choose<T>(string kind, string name, IReadOnlyList<T> choices, Func<T, string> nameOf) =>
        choices.Where(choice => nameOf(choice).Equals(name, StringComparison.OrdinalIgnoreCase)).ToArray() is [T chosen]
            ? chosen
            : throw new ArgumentException($"There is no {kind} '{name}'. Use {List(choices.Select(nameOf))}.");

    public string? Word(string key) => Take(key);

    public int? Integer(string key) => Take(key) is not string text ? null
        : int.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out int value) ? value
        : throw new ArgumentException($"{key} must be a whole number below 2^31, not '{text}'.");

    /// <summary>A decimal comma is taken too: printf writes one in many locales.</summary>
    public float? Real(string key) => Take(key) is not string text ? null
        : float.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out float value) ? value
        : throw new ArgumentException($"{key} must be a number, not '{text}'.");

    public bool? Switch(string key) => Take(key)?.ToLowerInvariant() switch
    {
        null => null,
        "true" or "1" => true,
        "false" or "0" => false,
        string text => throw new ArgumentException($"{key} must be true or false, not '{text}'."),
    };

    public T? Choice<T>(string key, Func<T, string>? nameOf = null)
        where T : struct, Enum => Take(key) is string text
        ? Choose(key, text, Enum.GetValues<T>(), nameOf ?? (choice => choice.ToString().ToLowerInvariant()))
        : null;

    /// <summary>Call this once every key has been asked for: those are then the valid ones.</summary>
    public void RefuseUnread()
    {
        if (_unread.Count > 0)
        {
            throw new ArgumentException($"There is no option '{_unread.Keys.First()}' here. Use {List(_keys)}.");
        }
    }

    private static string List(IEnumerable<string> names) => $"one of: {string.Join(", ", names)}";

    private string? Take(string key)
    {
        _keys.Add(key);
        return _unread.Remove(key, out string? value) ? value : null;
    }
}
