using System.CommandLine;
using NmaDetect.Simulation;
using NmaDetect.Simulation.Scenarios;

namespace NmaDetect.Cli.Commands;

/// <summary>The flags of a command that come from the table of keys, and its optional scenario file.</summary>
internal sealed class ScenarioFlags
{
    private readonly Dictionary<Key, Option> _options = [];
    private readonly Argument<string>? _file;

    /// <summary>Adds the flags of some keys to a command, and unless told otherwise, SCENARIO.toml.</summary>
    public ScenarioFlags(Command command, IEnumerable<Key> keys, bool takesFile = true)
    {
        if (takesFile)
        {
            command.Add(_file = new("SCENARIO.toml")
            {
                Description = "A file of keys with the same names as the flags. A flag wins over the file.",
                Arity = ArgumentArity.ZeroOrOne,
            });
        }

        foreach (Key key in keys)
        {
            command.Add(_options[key] = key.Placeholder is null
                ? new Option<bool>($"--{key.Name}") { Description = key.Help }
                : new Option<string>($"--{key.Name}") { Description = key.Help, HelpName = key.Placeholder });
        }
    }

    /// <summary>Adds a flag for every key, and hides from help those that the command has no use for and will only warn of.</summary>
    public static ScenarioFlags Tolerant(Command command, Func<Key, bool> isUsed)
    {
        ScenarioFlags flags = new(command, Keys.All);
        foreach ((Key key, Option option) in flags._options)
        {
            option.Hidden = !isUsed(key);
        }

        return flags;
    }

    /// <summary>The scenario file, if there is one, with the flags on top.</summary>
    public Scenario Read(ParseResult parsed)
    {
        // Flags are checked first: one that lacks its value swallows the next flag, whose own value then looks like a file.
        Scenario flags = new Scenario().With(Given(parsed));
        return ReadFile(parsed).With(flags.Settings.Values);
    }

    /// <summary>The scenario file alone, or all defaults if there is none.</summary>
    public Scenario ReadFile(ParseResult parsed) => _file is not null && parsed.GetValue(_file) is { } path ? Scenario.Load(path) : new();

    /// <summary>The flags that were given.</summary>
    public IEnumerable<Setting> Given(ParseResult parsed) =>
        from flag in _options
        let result = parsed.GetResult(flag.Value)
        where result is { Implicit: false }
        select new Setting(flag.Key.Name, result.Tokens is [.., var last] ? last.Value : "true");
}
