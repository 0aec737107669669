using System.CommandLine;
using System.CommandLine.Parsing;
using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Documents.Parsing;

namespace WaterSim.Cli.Commands.Flows;

/// <summary>Offers a study's keys as options, so that both are spelt, explained and checked alike.</summary>
internal sealed class KeyOptions
{
    private readonly ObjectSchema schema;
    private readonly List<(KeySchema Key, Option Option)> options = [];

    public KeyOptions(Command command, ObjectSchema schema, string prefix = "")
    {
        this.schema = schema;
        foreach (var key in schema.Keys)
        {
            var option = OptionFor(key, prefix);
            command.Options.Add(option);
            options.Add((key, option));
        }
    }

    /// <summary>The names of the options that were given.</summary>
    public IEnumerable<string> Given(ParseResult parsed) =>
        options
            .Where(entry => parsed.GetResult(entry.Option) is { Implicit: false })
            .Select(entry => entry.Option.Name);

    /// <summary>The options that were given, as if they were a part of a study.</summary>
    public Section Read(ParseResult parsed, Diagnostics diagnostics)
    {
        List<(Scalar, DocumentNode)> entries = [];
        foreach (var (key, option) in options)
        {
            if (parsed.GetResult(option) is not { Implicit: false } given)
                continue;

            var where = new Location(option.Name);
            entries.Add((new Scalar(where, key.Name), ValueOf(key, given, where)));
        }

        var commandLine = new Location("watersim");
        return new Field("options", new Mapping(commandLine, entries), commandLine, diagnostics).Section(schema);
    }

    private static Option OptionFor(KeySchema key, string prefix)
    {
        // These are given one at a time.
        string word = key.Name is "sites" or "kinds" ? key.Name[..^1] : key.Name.Replace('_', '-');
        string name = $"--{prefix}{word}";
        if (key.Value == Schema.Flag)
            return new Option<bool?>(name) { Description = key.Help };

        string placeholder =
            key.Value is MapSchema ? $"NAME={word.ToUpperInvariant()}" : key.Name.Split('_')[^1].ToUpperInvariant();
        if (IsRepeated(key))
            return new Option<string[]>(name) { Description = $"{key.Help} May be repeated.", HelpName = placeholder };

        string choices = key.Value is ChoiceSchema choice ? $" One of: {string.Join(", ", choice.Words)}." : "";
        return new Option<string>(name) { Description = key.Help + choices, HelpName = placeholder };
    }

    private static DocumentNode ValueOf(KeySchema key, OptionResult given, Location where)
    {
        // A flag needs no value.
        string[] texts = [.. given.Tokens.Select(token => token.Value).DefaultIfEmpty("true")];
        if (key.Value is MapSchema)
            return new Mapping(where, [.. texts.Select(Entry).DistinctBy(entry => entry.Name.Text)]);
        if (key.Value is not ListSchema)
            return Quoted(texts[0]);

        string[] items = IsRepeated(key) ? texts : texts[0].Split(',');
        return new Sequence(where, [.. items.Select(Quoted)]);

        Scalar Quoted(string text) => new(where, text, IsQuoted: true);

        (Scalar Name, DocumentNode Value) Entry(string text)
        {
            int sign = text.LastIndexOf('=');
            if (sign < 0)
                throw new InputException(where, $"\"{text}\" has no value.", $"Write {given.Option.HelpName}.");
            return (Quoted(text[..sign]), Quoted(text[(sign + 1)..]));
        }
    }

    // Whole numbers are listed with commas; names may hold commas of their own.
    private static bool IsRepeated(KeySchema key) =>
        key.Value is MapSchema || (key.Value is ListSchema list && list.Item != Schema.Integer);
}
