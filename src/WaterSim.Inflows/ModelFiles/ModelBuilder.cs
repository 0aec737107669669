using System.Diagnostics;
using WaterSim.Documents.Fields;
using WaterSim.Documents.Parsing;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Models;
using WaterSim.Hydrology.Quantities;
using WaterSim.Hydrology.Records;
using WaterSim.Hydrology.Units;
using WaterSim.Inflows.Reading;

namespace WaterSim.Inflows.ModelFiles;

/// <summary>
/// Builds each kind of flow model from its keys and its sites' keys. After reporting an error it still gives a model,
/// which is not to be used.
/// </summary>
/// <param name="record">What to resample, if the model does not hold its own flows.</param>
internal sealed class ModelBuilder(
    Section keys,
    Section[] siteKeys,
    TimeStep step,
    ModelNumbers numbers,
    FlowRecord? record
)
{
    private readonly FlowSite[] sites = Array.ConvertAll(siteKeys, site => ReadSite(site, numbers));

    public FlowModel Build(string kind) =>
        kind switch
        {
            StatedKinds.Arma => Arma(),
            StatedKinds.Fgn => Fractional(),
            StatedKinds.PeriodicAr => Periodic(step, site => site.PeriodicAr()),
            StatedKinds.NormalScores => Periodic(step, site => site.NormalScores()),
            StatedKinds.Fragments => Fragments(),
            StatedKinds.BlockBootstrap => Bootstrap(neighbours: null),
            StatedKinds.NearestNeighbour => Bootstrap(ReadCount("neighbours")),
            _ => throw new UnreachableException(),
        };

    private static FlowSite ReadSite(Section site, ModelNumbers numbers)
    {
        string unitText = site["unit"]?.Text() ?? "";
        var unit = DepthUnit.AtEndOf(unitText) is null ? site["unit"]?.Unit() : null;
        var quantity = QuantityHeadings.Of(new RecordColumn(site.Field.Name, []) { Unit = unit }, unitText);
        if (site["kind"]?.Choice<QuantityKind>(ColumnQuantity.KindNames) is { } kind)
            quantity = quantity.As(kind);

        return new FlowSite(site.Field.Name, unit) { Quantity = quantity, LastFlows = numbers.List(site["last"]) };
    }

    private ArmaModel Arma() =>
        new(ReadProcesses(step, site => site.Arma()), ReadCorrelation()) { Step = step, Sites = sites };

    private FractionalModel Fractional() =>
        new(ReadProcesses(step, site => site.Fractional()), ReadCorrelation()) { Step = step, Sites = sites };

    private PeriodicModel Periodic(TimeStep season, Func<ProcessReader, PeriodicProcess> read)
    {
        var processes = ReadProcesses(season, read);
        var correlations = ModelNumbers.BySeason(keys["correlation"], season, CorrelationOfSites) ?? [];
        return new PeriodicModel(processes, correlations) { Step = season, Sites = sites };
    }

    private FragmentsModel Fragments()
    {
        if (step != TimeStep.Day)
            keys["kind"]?.Error("The method of fragments makes daily flows.", "Write \"step: day\".");

        var monthly = Periodic(TimeStep.Month, site => site.NormalScores());
        return new FragmentsModel(monthly, record ?? ReadRecord()) { Step = step, Sites = sites };
    }

    private BootstrapModel Bootstrap(int? neighbours) =>
        new(record ?? ReadRecord(), ReadCount("block"), neighbours) { Step = step, Sites = sites };

    private T[] ReadProcesses<T>(TimeStep processStep, Func<ProcessReader, T> read) =>
        Array.ConvertAll(siteKeys, site => read(new ProcessReader(site, processStep, numbers)));

    private double[][]? ReadCorrelation() => keys["correlation"] is { } field ? CorrelationOfSites(field) : null;

    private double[][] CorrelationOfSites(Field field) => numbers.Correlation(field, sites.Length, "site");

    private int ReadCount(string key) => (int)(keys[key]?.Integer(atLeast: 1) ?? 1);

    private FlowRecord ReadRecord()
    {
        RecordColumn[] columns =
        [
            .. sites.Zip(siteKeys, (site, ofSite) =>
                new RecordColumn(site.Name, ReadFlows(ofSite)) { Quantity = site.Quantity }
            ),
        ];
        int length = columns[0].Values.Length;
        bool hasFlows = length > 0 && Array.TrueForAll(columns, column => column.Values.Length == length);
        if (keys["record_start"] is null || !hasFlows)
        {
            keys.Field.Error(
                "This model resamples a record, and holds none.",
                "Give \"record_start\", and equally many \"flows\" at each site. "
                    + "Or leave out \"sites\", to use \"record\"."
            );
        }

        var start = keys["record_start"]?.Days()?.First ?? StepCalendar.DefaultStart;
        return new FlowRecord(new StepCalendar(step, start), columns);
    }

    private double[] ReadFlows(Section site)
    {
        double FlowOrGap(Field item) => item.Node is Scalar { IsNull: true } ? double.NaN : numbers.NumberOrZero(item);

        return site["flows"] is { } flows ? [.. flows.List().Select(FlowOrGap)] : [];
    }
}
