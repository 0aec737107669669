using System.CommandLine;
using WaterSim.Cli.Terminal;
using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Documents.Writing;
using WaterSim.Hydrology.Adequacy;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Generation;
using WaterSim.Hydrology.Models;
using WaterSim.Inflows.Fits;
using WaterSim.Inflows.ModelFiles;
using WaterSim.Inflows.Reading;
using WaterSim.Inflows.Traces;
using WaterSim.Studies.Models;
using WaterSim.Studies.Plans;

namespace WaterSim.Cli.Commands.Flows;

/// <summary><c>generate</c>: writes synthetic flows.</summary>
internal sealed class GenerateCommand : CommandWithExample
{
    private const long DefaultYears = 100;
    private const long DefaultSeed = 1;

    private readonly Option<long?> years = NumberOptions.Whole(
        "--years",
        $"The length of a trace; {DefaultYears} by default.",
        1,
        100_000_000
    );
    private readonly Option<long?> traces = NumberOptions.Whole(
        "--traces",
        "How many traces; 1 by default.",
        1,
        1_000_000_000
    );
    private readonly Option<long?> seed = CommonOptions.Seed();
    private readonly Option<string> output = new("--out")
    {
        Description = "The CSV file to write; - for standard output.",
        HelpName = "FILE",
        Required = true,
    };
    private readonly Option<string> negative = new("--negative")
    {
        Description = "What is written for a negative flow; keep by default. Either way they are counted.",
    };
    private readonly KeyOptions tracing;
    private readonly KeyOptions climate;
    private readonly RecordArguments records;
    private readonly FitArguments fitting;

    public GenerateCommand()
        : base(
            "generate",
            "Writes synthetic flows, from a record or from a model's file.",
            "watersim generate nile/nile.csv --years 100 --traces 1000 --out flows.csv",
            "watersim generate model.yaml --years 50 --climate-mean 0.9 --out dry.csv"
        )
    {
        negative.AcceptOnlyFromAmong("keep", "zero");
        AddOptions(years, traces, seed, output, negative);
        tracing = new KeyOptions(this, InflowsSchemas.TraceStart);
        climate = new KeyOptions(this, InflowsSchemas.Climate, "climate-");
        records = new RecordArguments(
            this,
            "A flow record, or a model's file (.yaml or .json) as \"fit --out\" writes it."
        );
        fitting = new FitArguments(this, records);
        SetInterruptibleAction(Run);
    }

    private void Run(ParseResult parsed, CancellationToken cancellation)
    {
        var diagnostics = new Diagnostics();
        var model = LoadModel(parsed, diagnostics);
        var source = model.Source(TraceRequest.Read(tracing.Read(parsed, diagnostics), model));
        if (climate.Given(parsed).Any())
            source = InClimate(source, climate.Read(parsed, diagnostics), diagnostics);
        diagnostics.ThrowIfErrors();
        Screen.Report(diagnostics.All);

        var file = new TraceFile(source, parsed.GetValue(negative) == "zero");
        long count = parsed.GetValue(traces) ?? 1;
        long length = parsed.GetValue(years) ?? DefaultYears;
        string path = parsed.GetRequiredValue(output);
        if (path is "-" or "/dev/stdout")
        {
            // The console's own writer flushes after every call, which is far too slow here.
            using var standardOutput = AtomicFile.TextWriterOn(Console.OpenStandardOutput());
            Write(standardOutput);
        }
        else
        {
            records.Write(parsed, path, Write);
            string flows = $"{Figures.Count(count, "trace")} of {Figures.Count(length, "year")}";
            Screen.Note($"Wrote {flows} to {path}, by {model.Title}.");
        }

        var ofModel = model.Warnings.Where(warning => !AdequacyWarnings.PredictsFaultyValues(warning));
        foreach (string warning in ofModel.Concat(file.Warnings()))
            Screen.Warning(warning);

        void Write(TextWriter csv) =>
            file.Write(csv, count, length, (ulong)(parsed.GetValue(seed) ?? DefaultSeed), cancellation);
    }

    private static FlowSource InClimate(FlowSource source, Section keys, Diagnostics diagnostics)
    {
        var withoutParameters = new ModelContext(
            diagnostics,
            new StudyFiles(""),
            new ParameterSet(null),
            [new Alternative("base", [])]
        );
        return ClimateRequest.Apply(source, ClimateRequest.ChangedColumns(source, keys), keys, withoutParameters);
    }

    private FlowModel LoadModel(ParseResult parsed, Diagnostics diagnostics)
    {
        string[] paths = records.Paths(parsed);
        if (paths.Length == 1 && ModelFile.HasExtension(paths[0]))
            return ReadModelFile(paths[0], parsed, diagnostics);

        // Through its text, so that a record gives the same flows as the file that "fit --out" writes for it.
        var fit = fitting.Load(parsed);
        string text = ModelYaml.Write(ModelWriter.ToJson(fit.Model, withRecord: false));
        return ReviewedFit.ModelFromText(text, fit.Review.Record);
    }

    private FlowModel ReadModelFile(string path, ParseResult parsed, Diagnostics diagnostics)
    {
        RefuseOptionsOfRecords(path, parsed);
        var where = records.Where(parsed);
        var step = StepIn(records.Options.Read(parsed, diagnostics)["step"]);
        var field = ModelFile.Load(path, where, new StudyFiles(""), diagnostics);

        // A study that states its generator serves as that model's file.
        if (field.Peek("model") is { } studyModel)
        {
            step ??= StepIn(studyModel.Peek("step"));
            field = StatedGenerator(studyModel, where);
        }

        var model = new ModelReader(ModelNumbers.Plain, step ?? TimeStep.Year).Read(field);
        if (model is null)
            throw new InputException(diagnostics.All);
        if (step is not null && model.Step != step)
        {
            const string Fix = "Remove --step, or fit the record again with it.";
            throw new InputException(where, $"The model is {model.Step.Adjective()}.", Fix);
        }

        return model;
    }

    private void RefuseOptionsOfRecords(string path, ParseResult parsed)
    {
        var given = records.Options.Given(parsed).Concat(fitting.Options.Given(parsed));
        if (given.FirstOrDefault(name => name != "--step") is { } option)
        {
            throw new InputException(
                null,
                $"{option} is for a record, and \"{path}\" is a model.",
                "Remove it, or edit the model."
            );
        }
    }

    private static TimeStep? StepIn(Field? field) => field?.Choice<TimeStep>(TimeSteps.Names);

    private static Field StatedGenerator(Field studyModel, Location where)
    {
        var generator = studyModel.Peek("inflows")?.Peek("generator");
        if (generator?.Peek("sites") is not null)
            return generator;

        throw new InputException(
            where,
            "This is a study that states no flow model.",
            "Name its record, or its model's file."
        );
    }
}
