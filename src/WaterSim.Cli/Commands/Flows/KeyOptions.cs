using System.CommandLine;
using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Documents.Parsing;

namespace WaterSim.Cli.Commands.Flows;

/// <summary>Offers a study's keys as options, so that both are spelt, explained and checked alike.</summary>
internal sealed class KeyOptions
{
    private readonly ObjectSchema form;
    private readonly List<(KeySchema Key, Option Option)> options = [];

    public KeyOptions(Command command, ObjectSchema form, string prefix = "")
    {
        this.form = form;
        foreach (var key in form.Keys)
        {
            string name = $"--{prefix}{(key.Name == "sites" ? "site" : key.Name.Replace('_', '-'))}";
            Option option =
                key.Value == Schema.Flag ? new Option<bool?>(name)
                : IsRepeated(key) ? new Option<string[]>(name)
                : new Option<string>(name);
            option.Description =
                key.Help
                + (
                    key.Value is ChoiceSchema choice ? $" One of: {string.Join(", ", choice.Words)}."
                    : IsRepeated(key) ? " May be repeated."
                    : ""
                );
            option.HelpName = key.Value == Schema.Flag ? null : key.Name.Split('_')[^1].ToUpperInvariant();
            command.Options.Add(option);
            options.Add((key, option));
        }
    }

    /// <summary>The options that were given.</summary>
    public IEnumerable<string> Given(ParseResult parsed) =>
        options
            .Where(entry => parsed.GetResult(entry.Option) is { Implicit: false })
            .Select(entry => entry.Option.Name);

    public Section Read(ParseResult parsed, Diagnostics diagnostics)
    {
        List<(Scalar, DocumentNode)> entries = [];
        foreach (var (key, option) in options)
        {
            if (parsed.GetResult(option) is not { Implicit: false } result)
                continue;

            var where = new Location(option.Name);
            string[] texts = [.. result.Tokens.Select(token => token.Value).DefaultIfEmpty("true")];
            DocumentNode[] items =
            [
                .. (key.Value is ListSchema && !IsRepeated(key) ? texts[0].Split(',') : texts).Select(
                    text => new Scalar(where, text, IsQuoted: true)
                ),
            ];
            entries.Add((new Scalar(where, key.Name), key.Value is ListSchema ? new Sequence(where, items) : items[0]));
        }

        var whole = new Location("watersim");
        return new Field("options", new Mapping(whole, entries), whole, diagnostics).Section(form);
    }

    // Whole numbers are listed with commas; names may hold commas of their own.
    private static bool IsRepeated(KeySchema key) => key.Value is ListSchema list && list.Item != Schema.Integer;
}
