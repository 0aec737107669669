using System.CommandLine;
using System.CommandLine.Parsing;
using WaterSim.Cli.Terminal;
using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Documents.Parsing;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Records;
using WaterSim.Inflows.Reading;
using WaterSim.Studies.Plans;

namespace WaterSim.Cli.Commands.Flows;

/// <summary>The argument and options of every command that reads a flow record.</summary>
internal sealed class RecordArguments
{
    private readonly Argument<string[]> files;

    public RecordArguments(
        Command command,
        string description = "The flow record: CSV, TSV, xlsx or an agency's text. Several are laid side by side."
    )
    {
        files = new("record") { Description = description, Arity = ArgumentArity.OneOrMore };
        files.Validators.Add(result => RefuseMistypedOptions(result, command));
        command.Arguments.Add(files);

        var step = new KeySchema("step", new ChoiceSchema([.. TimeSteps.Names]), "Makes the record into longer steps.");
        Options = new KeyOptions(command, InflowsSchemas.Reading.With(step));
    }

    public KeyOptions Options { get; }

    /// <summary>A sentence that names the columns that are not among the sites; null if there are none.</summary>
    public static string? OtherColumns(FlowRecord sites, FlowRecord whole)
    {
        string[] names = [.. whole.NamesOutside(sites)];
        return names.Length > 0 ? $"Other columns, which --site can choose: {string.Join(", ", names)}." : null;
    }

    /// <summary>Says what was assumed in reading a record.</summary>
    public static void ShowRemarks(FlowRecord record)
    {
        foreach (string note in record.Notes)
            Screen.Note(note);
        foreach (string warning in record.Warnings)
            Screen.Warning(warning);
    }

    public string[] Paths(ParseResult parsed) => parsed.GetRequiredValue(files);

    public Location Where(ParseResult parsed) => new(Paths(parsed)[0]);

    /// <summary>The traces of the sites that were asked for, and every column of the files.</summary>
    /// <param name="trim">Whether to keep only the period that all sites cover.</param>
    public (RecordEnsemble Sites, FlowRecord Whole) Load(ParseResult parsed, bool trim)
    {
        var diagnostics = new Diagnostics();
        var keys = Options.Read(parsed, diagnostics);
        var request = new RecordRequest(keys);
        var selection = request.Selection with { Step = keys["step"]?.Choice<TimeStep>(TimeSteps.Names), Trim = trim };
        diagnostics.ThrowIfErrors();

        // The files are read as if a study's "record" listed them.
        var where = Where(parsed);
        var paths = Paths(parsed).Select(path => new Scalar(new Location(path), path, IsQuoted: true));
        var field = new Field("record", new Sequence(where, [.. paths]), where, diagnostics);
        var whole = request.Read(field, new StudyFiles(""));
        var traces = RecordEnsemble.Of(request.Choose(whole));
        return (traces.WithEachTrace(trace => selection.Apply(trace, where)), whole);
    }

    /// <summary>Writes a file, but never over one that was read.</summary>
    public void Write(ParseResult parsed, string path, Action<TextWriter> write)
    {
        if (path.Length == 0 || Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
            throw new InputException(null, $"\"{path}\" is not the name of a file.", "Name a file to write.");
        if (Paths(parsed).Any(input => RealPath(input) == RealPath(path)))
        {
            throw new InputException(
                null,
                $"Writing \"{path}\" would destroy the file that was read.",
                "Choose another name."
            );
        }

        OutputFile.Write(path, write);
    }

    private static string RealPath(string path)
    {
        var target = File.Exists(path) ? File.ResolveLinkTarget(path, returnFinalTarget: true) : null;
        return target?.FullName ?? Path.GetFullPath(path);
    }

    // Any number of files would swallow a mistyped option.
    private static void RefuseMistypedOptions(ArgumentResult result, Command command)
    {
        var options = command.Options.Select(option => option.Name);
        foreach (string word in result.Tokens.Select(token => token.Value))
        {
            if (word.StartsWith("--") && !File.Exists(word))
                result.AddError($"\"{word}\" is not expected here. {Spelling.Advise(word, options, "options")}");
        }
    }
}
