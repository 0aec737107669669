using System.CommandLine;
using System.Text;
using WaterSim.Cli.Terminal;
using WaterSim.Core.Input;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Models;
using WaterSim.Inflows.Fits;
using WaterSim.Inflows.ModelFiles;
using WaterSim.Inflows.Reading;
using WaterSim.Inflows.Traces;
using WaterSim.Studies.Models;
using WaterSim.Studies.Plans;

namespace WaterSim.Cli.Commands.Flows;

internal sealed class GenerateCommand : ICommandDefinition
{
    private const long DefaultYears = 100,
        DefaultSeed = 1;

    public Command Create()
    {
        var command = new CommandWithExample(
            "generate",
            "Writes synthetic flows, from a record or from a model's file.",
            "watersim generate nile/nile.csv --years 100 --traces 1000 --out flows.csv\nwatersim generate model.yaml --years 50 --climate-mean 0.9 --out dry.csv"
        );
        var years = CommonOptions.Whole(
            "--years",
            $"The length of a trace; {DefaultYears} by default.",
            1,
            100_000_000
        );
        var traces = CommonOptions.Whole("--traces", "How many traces; 1 by default.", 1, 1_000_000_000);
        var seed = CommonOptions.Seed();
        var output = new Option<string>("--out")
        {
            Description = "The CSV file to write; - for standard output.",
            HelpName = "FILE",
            Required = true,
        };
        var negative = new Option<string>("--negative")
        {
            Description = "What is written for a negative flow; keep by default. Either way they are counted.",
        }.AcceptOnlyFromAmong("keep", "zero");
        foreach (var option in (Option[])[years, traces, seed, output, negative])
            command.Options.Add(option);
        var tracing = new KeyOptions(command, InflowsSchemas.TraceStart);
        var climate = new KeyOptions(command, InflowsSchemas.Climate, "climate-");
        var records = new RecordArguments(
            command,
            "A flow record, or a model's file (.yaml or .json) as \"fit --out\" writes it."
        );
        var fitting = new FitArguments(command, records);

        command.SetAction(
            (parsed, cancellation) =>
            {
                var diagnostics = new Diagnostics();
                var model = Model(parsed, records, fitting, diagnostics);
                var source = model.Source(TraceRequest.Read(tracing.Read(parsed, diagnostics), model));
                if (climate.Given(parsed).Any())
                    source = ClimateRequest.Apply(
                        source,
                        climate.Read(parsed, diagnostics),
                        new ModelContext(diagnostics, new StudyFiles(""), new ParameterSet(null), [new("base", [])])
                    );
                diagnostics.ThrowIfErrors();

                var file = new TraceFile(source, parsed.GetValue(negative) == "zero");
                var (count, length, path) = (
                    parsed.GetValue(traces) ?? 1,
                    parsed.GetValue(years) ?? DefaultYears,
                    parsed.GetRequiredValue(output)
                );
                void Write(TextWriter csv) =>
                    file.Write(csv, count, length, (ulong)(parsed.GetValue(seed) ?? DefaultSeed), cancellation);
                if (path is "-" or "/dev/stdout")
                {
                    using var stream = new StreamWriter(Console.OpenStandardOutput(), new UTF8Encoding(false), 1 << 16)
                    {
                        NewLine = "\n",
                    };
                    Write(stream);
                }
                else
                {
                    records.Write(parsed, path, Write);
                    Screen.Note(
                        $"Wrote {Figures.Count(count, "trace")} of {Figures.Count(length, "year")} to {path}, by {model.Title}."
                    );
                }

                foreach (string warning in model.Warnings.Concat(file.Warnings()))
                    Screen.Warning(warning);
                return Task.CompletedTask;
            }
        );
        return command;
    }

    private static FlowModel Model(
        ParseResult parsed,
        RecordArguments records,
        FitArguments fitting,
        Diagnostics diagnostics
    )
    {
        if (records.Paths(parsed) is not [var path] || !ModelFile.HasExtension(path))
        {
            var fit = fitting.Load(parsed);
            return ReviewedFit.ModelFromText(
                ModelYaml.Write(ModelWriter.ToJson(fit.Model, withRecord: false)),
                fit.Review.Record
            );
        }

        if (
            records
                .Options.Given(parsed)
                .Concat(fitting.Options.Given(parsed))
                .FirstOrDefault(name => name != "--step") is
            { } option
        )
            throw new InputException(
                null,
                $"{option} is for a record, and \"{path}\" is a model.",
                "Remove it, or edit the model."
            );
        var step = records.Options.Read(parsed, diagnostics)["step"]?.Choice<TimeStep>(TimeSteps.Names);
        var file = ModelFile.Load(path, records.Where(parsed), new StudyFiles(""), diagnostics);

        // A study that states its generator serves as that model's file.
        var study = file.Peek("model");
        step ??= study?.Peek("step")?.Choice<TimeStep>(TimeSteps.Names);
        var field = study is null ? file : study.Peek("inflows")?.Peek("generator");
        if (study is not null && field?.Peek("sites") is null)
            throw new InputException(
                records.Where(parsed),
                "This is a study that states no flow model.",
                "Name its record, or its model's file."
            );

        var model = new ModelReader(ModelNumbers.Plain, step ?? TimeStep.Year).Read(field!)
            ?? throw new InputException(diagnostics.All);
        return model.Step == (step ?? model.Step)
            ? model
            : throw new InputException(
                records.Where(parsed),
                $"The model is {model.Step.Adjective()}.",
                "Remove --step, or fit the record again with it."
            );
    }
}
