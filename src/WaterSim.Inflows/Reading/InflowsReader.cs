using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Documents.Parsing;
using WaterSim.Hydrology.Adequacy;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Fitting;
using WaterSim.Hydrology.Generation;
using WaterSim.Hydrology.Models;
using WaterSim.Hydrology.Quantities;
using WaterSim.Hydrology.Records;
using WaterSim.Hydrology.Units;
using WaterSim.Inflows.Fits;
using WaterSim.Inflows.ModelFiles;
using WaterSim.Studies.Models;

namespace WaterSim.Inflows.Reading;

/// <summary>
/// Reads a model's <c>inflows</c>. The flows come from a stated model or from a record, are put into the model's unit,
/// and are then changed by any climate factors.
/// </summary>
internal sealed class InflowsReader
{
    // Flows whose unit nobody has named are volumes per row, in the model's unit.
    private static readonly FlowUnit UnnamedVolume = new("units", 1);

    private readonly Section keys;
    private readonly ModelContext context;
    private readonly TimeStep step;
    private readonly RecordRequest request;
    private readonly List<string> description = [];
    private readonly List<string> warnings = [];

    private InflowsReader(Section keys, ModelContext context, TimeStep step)
    {
        this.keys = keys;
        this.context = context;
        this.step = step;
        request = new RecordRequest(keys);
    }

    public static Schema Keys => InflowsSchemas.Inflows;

    // Where faults of the flow model are reported.
    private Field Generator => keys["generator"] ?? keys.Field;

    /// <summary>Null after reporting an error.</summary>
    /// <param name="unit">The model's.</param>
    /// <param name="namesUsed">Of a record's columns, only these are read and fitted.</param>
    public static ModelInflows? Read(
        Field field,
        ModelContext context,
        TimeStep step,
        string? unit,
        IReadOnlySet<string> namesUsed
    )
    {
        int errorsBefore = field.Diagnostics.ErrorCount;
        var reader = new InflowsReader(field.Section(InflowsSchemas.Inflows), context, step);
        if (field.Diagnostics.ErrorCount > errorsBefore)
            return null;
        return field.Diagnostics.Catch(() => reader.Read(unit, namesUsed)!);
    }

    private ModelInflows? Read(string? modelUnit, IReadOnlySet<string> namesUsed)
    {
        var flows = FindStatedModel() is { } stated ? FromStatedModel(stated) : FromRecord(namesUsed);
        if (flows is null)
            return null;

        var source = InModelUnit(flows.Source, modelUnit);
        description.AddRange(source.Columns.Select(AboutKind).OfType<string>());
        if (keys["climate"]?.Section(InflowsSchemas.Climate) is { } climate)
            source = InClimate(source, climate, flows.HasRiver);

        foreach (string warning in warnings)
            Generator.Warning(warning);
        return new ModelInflows(source, flows.Columns, string.Join(' ', description), warnings);
    }

    // Null for a flow.
    private static string? AboutKind(SourceColumn column) =>
        column.Quantity.Kind switch
        {
            QuantityKind.Flow => null,
            QuantityKind.Depth => $"\"{column.Name}\" is taken as a depth: each step has its total.",
            QuantityKind.Level => $"\"{column.Name}\" is taken as a level: each step has its mean.",
            _ => throw new ArgumentOutOfRangeException(nameof(column)),
        };

    private FlowSource InClimate(FlowSource source, Section climate, bool recordHasRiver)
    {
        bool[] changes = ClimateRequest.ChangedColumns(source, climate, recordHasRiver);
        string[] unchanged = [.. source.Sites.Where((_, site) => !changes[site]).Select(name => $"\"{name}\"")];
        string exception = unchanged.Length > 0 ? $", except for {string.Join(", ", unchanged)}" : "";
        description.Add($"They are then changed by the study's climate factors{exception}.");
        return ClimateRequest.Apply(source, changes, climate, context);
    }

    // In a file of its own, or in the study. Null if the generator is to be fitted, or is none.
    private Field? FindStatedModel()
    {
        var generator = keys["generator"];
        if (generator?.Node is Scalar path && ModelFile.HasExtension(path.Text))
            return ModelFile.Load(path.Text, generator.Where, context.Files, context.Diagnostics);
        return generator?.Peek("sites") is null ? null : generator;
    }

    private UnconvertedFlows? FromStatedModel(Field field)
    {
        var stated = new StatedFlows(field, context, step);
        if (stated.Read() is not { } model)
            return null;
        if (model.Step != step)
        {
            throw new InputException(
                Generator.Where,
                $"The flow model is {model.Step.Adjective()}, but the study is {step.Adjective()}.",
                $"Fit it again with \"--step {step.Name()}\"."
            );
        }

        WarnOfRecordKeys();
        description.Add($"Flows are generated by a stated model: {model.Title}.");
        var options = ReadTraceOptions(model);
        if (model.Warnings.Count == 0 && AdequacyWarnings.CheckBoxCoxRange(model, options) is { } outOfRange)
            warnings.Add(outOfRange);

        var source = stated.FollowingParameters(model.Source(options), options);
        return new UnconvertedFlows(source with { Columns = AsStated(source.Columns) }, source.Sites, HasRiver: false);
    }

    // With the study's "unit" and "kinds". A unit of flow for columns of which none seems a flow makes flows of them.
    private SourceColumn[] AsStated(IReadOnlyList<SourceColumn> columns)
    {
        request.CheckKindsAreOf([.. columns.Select(column => column.Name)]);
        var unit = request.Options.Unit;
        bool areAllFlows = unit is not null && !columns.Any(column => column.Quantity.IsFlow);
        return [.. columns.Select(Restated)];

        SourceColumn Restated(SourceColumn column)
        {
            var quantity = request.QuantityOf(column.Name, areAllFlows ? ColumnQuantity.RiverFlow : column.Quantity);
            return new SourceColumn(column.Name, quantity, quantity.IsFlow ? unit ?? column.Unit : column.Unit);
        }
    }

    // Of the keys about a record, a stated model has a use only for "unit" and "kinds".
    private void WarnOfRecordKeys()
    {
        string[] names = ["record", .. InflowsSchemas.Reading.Keys.Select(key => key.Name)];
        foreach (string name in names)
        {
            if (name is not ("unit" or "kinds") && keys[name] is { } unused)
                unused.Warning($"\"{name}\" is not used, because the flow model is stated.", "Remove it.");
        }
    }

    private UnconvertedFlows? FromRecord(IReadOnlySet<string> namesUsed)
    {
        int errorsBefore = context.Diagnostics.ErrorCount;
        var fitOptions = ReadFitOptions();
        if (keys["record"] is not { } files)
        {
            keys.Field.Error(
                "\"inflows\" needs \"record\".",
                "Name the file of observed flows, or state a model under \"generator\", with its \"sites\"."
            );
            return null;
        }

        if (context.Diagnostics.ErrorCount > errorsBefore)
            return null;

        var whole = request.Read(files, context.Files);
        var chosen = request.Choose(whole, namesUsed);
        var withUnits = chosen.WithEachColumn(column => column with { Unit = column.Unit ?? UnnamedVolume });
        var selection = request.Selection with { Step = step };
        var ensemble = RecordEnsemble.Of(withUnits).WithEachTrace(trace => selection.Apply(trace, files.Where));
        if (fitOptions is null && ensemble.Traces.Count > 1)
            throw CannotReplay(chosen, ensemble.Traces.Count, files);

        var record = ensemble.Pooled(files.Where);
        warnings.AddRange(record.Warnings);

        var source = fitOptions is null ? Replayed(record, files) : Fitted(record, fitOptions);
        description.AddRange(record.Notes);

        var available = keys["sites"] is null ? whole : chosen;
        string[] names = [.. available.Names()];
        bool hasRiver = whole.Columns.Any(column => column is { Kind: ColumnKind.Flow, Quantity.FollowsClimate: true });
        return new UnconvertedFlows(
            source with
            {
                Columns = [.. record.Columns.Select(ColumnOfSource)],
            },
            names,
            hasRiver
        );
    }

    private static InputException CannotReplay(FlowRecord record, int traces, Field files)
    {
        var first = record.Columns.First(column => column.Trace is not null);
        return new InputException(
            files.Where,
            $"\"{first.Site}\" has {traces:N0} traces, and \"historical\" replays one record.",
            $"Name one trace, as in \"[{first.Name}]\", or choose a generator that is fitted to them all."
        );
    }

    private static SourceColumn ColumnOfSource(RecordColumn column) =>
        new(column.Name, column.Quantity, column.Unit == UnnamedVolume ? null : column.Unit);

    // Null if the record is to be replayed.
    private FitOptions? ReadFitOptions()
    {
        // A bare "generator: arma" is a kind with no options.
        bool hasOptions = keys["generator"]?.Node is Mapping;
        var optionsField = hasOptions ? Generator : Generator with { Node = new Mapping(Generator.Where, []) };
        var fitKeys = optionsField.Section(InflowsSchemas.FittedGenerator);
        var kindField = hasOptions ? fitKeys["kind"] : keys["generator"];
        string? kind = kindField?.Choice(InflowsSchemas.GeneratorKinds);

        // The options are checked even for a replay.
        var options = FitRequest.Read(FamilyNamed(kind), fitKeys);
        return kind == InflowsSchemas.Historical ? null : options;
    }

    private static ModelFamily FamilyNamed(string? kind)
    {
        int index = FitOptions.FamilyNames.ToList().IndexOf(kind ?? "");
        return index < 0 ? ModelFamily.Auto : (ModelFamily)index;
    }

    private FlowSource Replayed(FlowRecord record, Field files)
    {
        foreach (var key in InflowsSchemas.TraceStart.Keys)
        {
            if (keys[key.Name] is not { } field)
                continue;
            field.Error(
                $"\"{key.Name}\" is for generated flows, and these are replayed.",
                "Remove it. To replay a part of the record, use \"from\" and \"until\"."
            );
        }

        foreach (var column in record.Columns)
        {
            if (Gaps.Describe(record, column) is { } gaps)
                files.Error($"\"{column.Name}\" cannot be replayed, because it lacks {gaps}.", Gaps.Advice);
        }

        description.Add($"Flows are those of the record, {record.Period}, replayed.");
        return HistoricalReplay.Of(record);
    }

    // The fit is made once, and its text travels with the study's files.
    private FlowSource Fitted(FlowRecord record, FitOptions options)
    {
        string text = context.Files.Derive("flow model", () => TextOfFit(record, options));
        var model = ReviewedFit.ModelFromText(text, record);
        description.Add($"Flows are generated by {model.Title}, fitted to the record of {record.Period}.");
        return model.Source(ReadTraceOptions(model));
    }

    private string TextOfFit(FlowRecord record, FitOptions options)
    {
        // The units stay with the record, since an unnamed one could not be read back.
        var model = ReviewedFit.Of(record, options, Generator.Where).Model;
        FlowSite[] withoutUnits = [.. model.Sites.Select(site => site with { Unit = null })];
        return ModelYaml.Write(ModelWriter.ToJson(model with { Sites = withoutUnits }, withRecord: false));
    }

    private TraceOptions ReadTraceOptions(FlowModel model)
    {
        var options = TraceRequest.Read(keys, model);
        warnings.AddRange(model.Warnings);
        if (options.Initial == InitialFlows.Observed)
            description.Add("Each trace continues from the last observed flows.");
        if (options.ParameterUncertainty)
            description.Add("Each trace draws its own parameters, as uncertain as the record leaves them.");
        return options;
    }

    private FlowSource InModelUnit(FlowSource source, string? unitName)
    {
        var target = unitName is null ? null : FlowUnit.Parse(unitName);
        var units = source
            .Columns.Where(column => column.Quantity.IsFlow)
            .Select(column => column.Unit)
            .OfType<FlowUnit>();
        FlowUnit[] others = [.. units.Where(unit => unit.Name != target?.Name).DistinctBy(unit => unit.Name)];
        if (others.Length > 0)
            ReportConversion(others, target, unitName);
        return UnitConversion.Apply(source, target);
    }

    private void ReportConversion(FlowUnit[] units, FlowUnit? target, string? unitName)
    {
        string names = string.Join(" and ", units.Select(unit => unit.Name));
        string taken = $"The flows are in {names}, and their numbers are taken as volumes a {step.Name()}";
        if (target is not null)
            description.Add($"They are converted from {names} to {target} a {step.Name()}.");
        else if (unitName is not null)
            warnings.Add($"{taken}, because the model's \"unit\", {unitName}, is not a known volume.");
        else if (units.Length > 1 || !IsVolumePerStep(units[0]))
            warnings.Add($"{taken}, because the model has no \"unit\" to convert them to.");
    }

    private bool IsVolumePerStep(FlowUnit unit) =>
        !unit.IsRate || unit.Period == step || (step == TimeStep.Day && unit.Days == 1);

    /// <summary>Flows that are still in their own units.</summary>
    /// <param name="Columns">Every name that a formula could have used.</param>
    /// <param name="HasRiver">Whether a record holds a river's flow, used or not.</param>
    private sealed record UnconvertedFlows(FlowSource Source, IReadOnlyList<string> Columns, bool HasRiver);
}
