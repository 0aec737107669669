using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Documents.Parsing;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Models;
using WaterSim.Hydrology.Records;
using WaterSim.Inflows.Fits;
using WaterSim.Inflows.Reading;
using WaterSim.Studies.Plans;

namespace WaterSim.Inflows.ModelFiles;

/// <summary>Reads a flow model that a person has stated, or that <see cref="ModelWriter"/> has written.</summary>
/// <param name="Step">The step of a model that names none.</param>
/// <param name="Record">What to resample, if the model does not hold its own flows.</param>
internal sealed record ModelReader(ModelNumbers Numbers, TimeStep Step, FlowRecord? Record = null)
{
    public static bool IsModelFile(string path) =>
        Path.GetExtension(path).ToLowerInvariant() is ".yaml" or ".yml" or ".json";

    /// <exception cref="InputException">The text is not YAML.</exception>
    public static Field Parse(string file, string text, Diagnostics diagnostics) =>
        new("generator", YamlReader.Parse(file, text, diagnostics), new Location(file), diagnostics);

    /// <exception cref="InputException">The file is missing, too large, or not YAML.</exception>
    public static Field Load(string path, Location where, StudyFiles files, Diagnostics diagnostics)
    {
        var field = files.Read(path, where) is { Length: <= YamlReader.MaxFileBytes } bytes
            ? Parse(path, YamlReader.Decode(path, bytes), diagnostics)
            : throw new InputException(
                where,
                $"\"{path}\" is larger than the limit of {YamlReader.MaxFileBytes >> 20} MB.",
                "Check that it is a flow model."
            );

        // What "fit --json" prints is a model too, once its extra keys are gone.
        return field.Peek(Fit.DiagnosticsKey) is not null && field.Peek("kind")?.Node is Scalar kind
            ? field with
            {
                Node = Pruned(field.Node, InflowsSchemas.Stated(kind.Text)),
            }
            : field;
    }

    /// <summary>Null after reporting an error.</summary>
    public FlowModel? Read(Field field)
    {
        int errors = field.Diagnostics.ErrorCount;
        if (field.Peek("kind") is null)
            field.Error(
                "A flow model needs \"kind\".",
                $"Add one of: {string.Join(", ", InflowsSchemas.StatedKinds)}."
            );
        if (field.Peek("kind")?.Choice(InflowsSchemas.StatedKinds) is not { } kind)
            return null;

        var keys = field.Section(InflowsSchemas.Stated(kind), "the flow model");
        var entries = keys["sites"]?.Entries() ?? [];
        if (entries.Count is 0 or > FlowModel.MaxSites)
            keys["sites"]?.Error($"The flow model has {entries.Count} sites.", $"Give from 1 to {FlowModel.MaxSites}.");
        var step = keys["step"]?.Choice<TimeStep>(TimeSteps.Names) ?? Step;
        if (field.Diagnostics.ErrorCount > errors)
            return null;

        var form = InflowsSchemas.SiteOf(kind);
        var model = Build(
            kind,
            keys,
            [.. entries.Select(entry => entry.Section(form, $"site \"{entry.Name}\""))],
            step
        ) with
        {
            RecordUntil = keys["continues_from"]?.Days()?.First,
            Notes = Sentences(keys["notes"]),
            Warnings = Sentences(keys["warnings"]),
        };
        return field.Diagnostics.ErrorCount > errors ? null : model;
    }

    private static DocumentNode Pruned(DocumentNode node, Schema shape) =>
        (node, shape) switch
        {
            (Mapping map, ObjectSchema form) => map with
            {
                Entries =
                [
                    .. map.Entries.Join(
                        form.Keys,
                        entry => entry.Key.Text,
                        key => key.Name,
                        (entry, key) => (entry.Key, Pruned(entry.Value, key.Value))
                    ),
                ],
            },
            (Mapping map, MapSchema named) => map with
            {
                Entries = [.. map.Entries.Select(entry => (entry.Key, Pruned(entry.Value, named.Value)))],
            },
            (Mapping { Entries: [] }, ListSchema) => new Sequence(node.Where, []),
            _ => node,
        };

    private static string[] Sentences(Field? field) =>
        [.. field?.OneOrMore().Select(item => item.Text()).OfType<string>() ?? []];

    private FlowModel Build(string kind, Section keys, Section[] parts, TimeStep step)
    {
        FlowSite[] sites =
        [
            .. parts.Select(part => new FlowSite(part.Field.Name, part["unit"]?.Unit())
            {
                Last = Numbers.List(part["last"]),
            }),
        ];
        T[] Each<T>(TimeStep own, Func<ProcessReader, T> read) =>
            [.. parts.Select(part => read(new ProcessReader(part, own, Numbers)))];
        double[][] Correlation(Field field) => Numbers.Correlation(field, sites.Length, "site");
        double[][]? Common() => keys["correlation"] is { } field ? Correlation(field) : null;
        int Size(string key) => (int)(keys[key]?.Integer(1) ?? 1);

        PeriodicModel Periodic(TimeStep own) =>
            new(
                Each(own, site => site.Periodic(ofScores: kind != "periodic-ar")),
                ModelNumbers.Exactly(keys["correlation"], own.Seasons(), $"{own.Name()} of the year", Correlation) ?? []
            )
            {
                Step = own,
                Sites = sites,
            };

        if (kind == InflowsSchemas.Fragments && step != TimeStep.Day)
            keys["kind"]!.Error("The method of fragments makes daily flows.", "Write \"step: day\".");
        return kind switch
        {
            "arma" => new ArmaModel(Each(step, site => site.Arma()), Common()) { Step = step, Sites = sites },
            "fgn" => new FractionalModel(Each(step, site => site.Fractional()), Common())
            {
                Step = step,
                Sites = sites,
            },
            "periodic-ar" or "normal-scores" => Periodic(step),
            InflowsSchemas.Fragments => new FragmentsModel(Periodic(TimeStep.Month), Record ?? Held(keys, parts, step))
            {
                Step = step,
                Sites = sites,
            },
            _ => new BootstrapModel(
                Record ?? Held(keys, parts, step),
                Size("block"),
                kind == "block-bootstrap" ? null : Size("neighbours")
            )
            {
                Step = step,
                Sites = sites,
            },
        };
    }

    private FlowRecord Held(Section keys, Section[] parts, TimeStep step)
    {
        RecordColumn[] columns =
        [
            .. parts.Select(part => new RecordColumn(
                part.Field.Name,
                [
                    .. part["flows"]
                        ?.List()
                        .Select(item => item.Node is Scalar { IsNull: true } ? double.NaN : Numbers.One(item) ?? 0)
                        ?? [],
                ]
            )),
        ];
        if (
            keys["record_start"] is null
            || columns.Any(column => column.Values.Length == 0 || column.Values.Length != columns[0].Values.Length)
        )
            keys.Field.Error(
                "This model resamples a record, and holds none.",
                "Give \"record_start\", and equally many \"flows\" at each site. Or leave out \"sites\", to use \"record\"."
            );
        return new FlowRecord(
            new StepCalendar(step, keys["record_start"]?.Days()?.First ?? StepCalendar.DefaultStart),
            columns
        );
    }
}
