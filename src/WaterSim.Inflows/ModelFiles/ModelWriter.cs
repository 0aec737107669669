using System.Diagnostics;
using System.Text.Json.Nodes;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Models;
using WaterSim.Hydrology.Quantities;
using WaterSim.Hydrology.Records;
using static WaterSim.Inflows.ModelFiles.ModelJson;

namespace WaterSim.Inflows.ModelFiles;

/// <summary>Writes a flow model as <see cref="ModelReader"/> reads it.</summary>
internal static class ModelWriter
{
    /// <param name="withRecord">Whether a model that resamples its record holds a copy of it.</param>
    public static JsonObject ToJson(FlowModel model, bool withRecord)
    {
        var record = withRecord ? ResampledBy(model) : null;
        var sites = new JsonObject();
        foreach (var (index, site) in model.Sites.Index())
        {
            sites[site.Name] = Map([
                ("unit", site.Quantity.DepthUnit?.ToString() ?? site.Unit?.Name),
                ("kind", IsPlainlyFlow(site) ? null : site.Quantity.KindName),
                .. ProcessWriter.Entries(model, index),
                ("last", Series(site.LastFlows)),
                ("flows", Series(record?.Columns[index].Values)),
            ]);
        }

        var bootstrap = model as BootstrapModel;
        return Map(
            ("kind", StatedKinds.Of(model)),
            ("step", model.Step.Name()),
            ("notes", Sentences(model.Notes)),
            ("warnings", Sentences(model.Warnings)),
            ("record_start", record?.Calendar.Start.ToString("O")),
            ("continues_from", model.ContinuesFrom?.ToString("O")),
            ("block", bootstrap?.Block),
            ("neighbours", bootstrap?.Neighbours),
            ("sites", sites),
            ("correlation", CorrelationOf(model))
        );
    }

    /// <summary>The record that a model draws its flows from; null if it needs none.</summary>
    public static FlowRecord? ResampledBy(FlowModel model) =>
        model switch
        {
            BootstrapModel bootstrap => bootstrap.Record,
            FragmentsModel fragments => fragments.Record,
            _ => null,
        };

    // It is one, and would be read back as one.
    private static bool IsPlainlyFlow(FlowSite site) =>
        site.Quantity.IsFlow && QuantityHeadings.Of(new RecordColumn(site.Name, []) { Unit = site.Unit }).IsFlow;

    // Null for independent sites.
    private static JsonArray? CorrelationOf(FlowModel model) =>
        model switch
        {
            ArmaModel arma => Matrix(arma.Correlation),
            FractionalModel fractional => Matrix(fractional.Correlation),
            PeriodicModel { Correlations: [] } => null,
            PeriodicModel periodic => new JsonArray([.. periodic.Correlations.Select(Matrix)]),
            FragmentsModel fragments => CorrelationOf(fragments.Monthly),
            BootstrapModel => null,
            _ => throw new UnreachableException(),
        };
}
