using WaterSim.Documents.Fields;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Models;
using WaterSim.Hydrology.Records;
using WaterSim.Inflows.Reading;

namespace WaterSim.Inflows.ModelFiles;

/// <summary>Reads a flow model that a person has stated, or that <see cref="ModelWriter"/> has written.</summary>
/// <param name="defaultStep">The step of a model that names none.</param>
/// <param name="record">What to resample, if the model does not hold its own flows.</param>
internal sealed class ModelReader(ModelNumbers numbers, TimeStep defaultStep, FlowRecord? record = null)
{
    /// <summary>Null after reporting an error.</summary>
    public FlowModel? Read(Field field)
    {
        int errorsBefore = field.Diagnostics.ErrorCount;
        bool HasFailed() => field.Diagnostics.ErrorCount > errorsBefore;

        if (ReadKind(field) is not { } kind)
            return null;

        var keys = field.Section(ModelSchemas.Model(kind), "the flow model");
        var sites = ReadSiteFields(keys);
        var step = keys["step"]?.Choice<TimeStep>(TimeSteps.Names) ?? defaultStep;
        if (HasFailed())
            return null;

        var siteSchema = ModelSchemas.Site(kind);
        Section[] siteKeys = [.. sites.Select(site => site.Section(siteSchema, $"site \"{site.Name}\""))];
        var model = new ModelBuilder(keys, siteKeys, step, numbers, record).Build(kind);
        model = model with
        {
            ContinuesFrom = keys["continues_from"]?.Days()?.First,
            Notes = keys["notes"]?.Texts() ?? [],
            Warnings = keys["warnings"]?.Texts() ?? [],
        };
        return HasFailed() ? null : model;
    }

    private static string? ReadKind(Field model)
    {
        if (model.Peek("kind") is { } kind)
            return kind.Choice(StatedKinds.All);
        model.Error("A flow model needs \"kind\".", $"Add one of: {string.Join(", ", StatedKinds.All)}.");
        return null;
    }

    private static IReadOnlyList<Field> ReadSiteFields(Section keys)
    {
        if (keys["sites"] is not { } field)
            return [];

        var sites = field.Entries();
        if (sites.Count is 0 or > FlowModel.MaxSites)
            field.Error($"The flow model has {sites.Count} sites.", $"Give from 1 to {FlowModel.MaxSites}.");
        return sites;
    }
}
