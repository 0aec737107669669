using System.Diagnostics;
using WaterSim.Core.Input;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Generation;
using WaterSim.Hydrology.Models;
using WaterSim.Hydrology.Records;

namespace WaterSim.Hydrology.Fitting;

/// <summary>Fits a flow model of the family asked for to all of a record's columns.</summary>
internal sealed class ModelFitter
{
    // The model keeps this many of the latest steps, or years if that is more, for traces that continue the record.
    private const int StepsKept = 100;
    private const int YearsKept = 10;

    private const int DaysInNeighbourBlock = 30;

    private readonly FlowRecord record;
    private readonly FitOptions options;
    private readonly Location where;
    private readonly double[][] flows;
    private readonly FlowSite[] sites;

    private ModelFitter(FlowRecord record, FitOptions options, Location where)
    {
        this.record = record;
        this.options = options;
        this.where = where;
        flows = [.. record.Columns.Select(column => column.Values)];
        sites = [.. record.Columns.Select(SiteOf)];
    }

    private StepCalendar Calendar => record.Calendar;

    private double[] Floors => [.. record.Columns.Select(column => column.Quantity.FloorOf(column.Values))];

    private int WholeYears => (int)(record.StepsObserved / record.Step.PerYear());

    private int Traces => record.Pooling?.Traces ?? 1;

    /// <exception cref="InputException">The record cannot support the model.</exception>
    public static FlowModel Fit(FlowRecord record, FitOptions options, Location where)
    {
        RecordRequirements.Check(record, options.Order ?? new ArmaOrder(0, 0), where);
        var model = new ModelFitter(record, options, where).FitFamily();

        // An ensemble has no one end to go on from.
        bool endHasDate = record.Pooling is null && record.Calendar[record.Length].Year <= DateOnly.MaxValue.Year;
        return endHasDate ? model with { ContinuesFrom = record.Calendar.FirstDay(record.Length) } : model;
    }

    private FlowModel FitFamily() =>
        options.Family switch
        {
            ModelFamily.Auto when record.Step == TimeStep.Year => AutomaticAnnual(),
            ModelFamily.Auto => AutomaticSeasonal(),
            ModelFamily.Arma => Arma(),
            ModelFamily.PeriodicAr => PeriodicAr(options),
            ModelFamily.ThomasFiering => PeriodicAr(options with { Order = new ArmaOrder(1, 0) }),
            ModelFamily.NormalScores => NormalScores(),
            ModelFamily.Fgn => Fractional(),
            ModelFamily.BlockBootstrap => BlockBootstrap(),
            ModelFamily.NearestNeighbour => NearestNeighbourBootstrap(),
            _ => throw new UnreachableException(),
        };

    // ARMA, unless it would distort some site.
    private FlowModel AutomaticAnnual()
    {
        double[] floors = Floors;
        List<ArmaProcess> processes = [];
        List<string> notes = [];
        for (int site = 0; site < sites.Length; site++)
        {
            var choice = AnnualChoice.Make(flows[site], isSigned: floors[site] < 0, Calendar, options);
            string note = About(site, choice.Reason);
            if (choice.Process is null)
                return NormalScores() with { Notes = [note, "Normal scores keep the record's own distribution."] };

            processes.Add(choice.Process);
            notes.Add(note);
        }

        return JoinSites([.. processes], notes);
    }

    private FlowModel AutomaticSeasonal()
    {
        const string Reason =
            "The record has seasons. "
            + "This model keeps each season's distribution, dry spells included, "
            + "and the correlations between seasons, sites and years, and gives no negative flow. "
            + "Models of logarithms often distort these.";
        return NormalScores() with { Notes = [Reason] };
    }

    private ArmaModel Arma()
    {
        var processes = new ArmaProcess[sites.Length];
        List<string> notes = [];
        for (int site = 0; site < sites.Length; site++)
        {
            var fit = ArmaFitter.Fit(flows[site], Calendar, options);
            processes[site] = fit.Process;
            if (fit.Reason.Length > 0)
                notes.Add(About(site, fit.Reason));
        }

        return JoinSites(processes, notes);
    }

    private ArmaModel JoinSites(ArmaProcess[] separate, List<string> notes)
    {
        var innovations = InnovationFitter.Align(Array.ConvertAll(separate, process => process.Innovations));
        ArmaProcess[] processes =
        [
            .. separate.Select((process, site) => process with { Innovations = innovations[site] }),
        ];
        if (Array.Exists(processes, process => !double.IsFinite(process.NoiseSd)))
        {
            throw new InputException(
                where,
                $"{options.Order} cannot be fitted to this record: its likelihood has no maximum.",
                "Choose a lower order."
            );
        }

        var correlation = InnovationCorrelations.OfArma(processes, flows, Calendar);
        return new ArmaModel(processes, correlation)
        {
            Step = record.Step,
            Sites = sites,
            Notes = notes,
        };
    }

    private PeriodicModel PeriodicAr(FitOptions periodicOptions) =>
        StationaryModelOf(PeriodicArFitter.Fit(flows, Calendar, record.StepsObserved, periodicOptions));

    private FlowModel NormalScores() =>
        record.Step == TimeStep.Day
            ? Fragments()
            : StationaryModelOf(NormalScoresFitter.Fit(flows, Floors, Calendar, Traces));

    private PeriodicModel StationaryModelOf(PeriodicFit fit)
    {
        if (!Array.TrueForAll(fit.Processes, process => process.IsStationary()))
        {
            throw new InputException(
                where,
                "The fitted periodic model is not stationary: its flows would drift away.",
                "Choose a lower order, or a bootstrap."
            );
        }

        return new PeriodicModel(fit.Processes, fit.Correlations) { Step = record.Step, Sites = sites };
    }

    private FragmentsModel Fragments()
    {
        // Fragments are scaled to a month's mean, whatever the column measures.
        var monthlyMeans = record
            .WithEachColumn(column => column with { Quantity = column.Quantity.AsMeans(), Unit = null })
            .Aggregate(TimeStep.Month);
        var monthly = (PeriodicModel)Fit(monthlyMeans, new FitOptions(ModelFamily.NormalScores), where);
        FlowSite[] withLastMonths =
        [
            .. sites.Zip(monthly.Sites, (site, months) => site with { LastFlows = months.LastFlows }),
        ];
        return new FragmentsModel(monthly, record) { Step = TimeStep.Day, Sites = withLastMonths };
    }

    private FractionalModel Fractional()
    {
        bool HasGaps(RecordColumn column) => SeriesStatistics.Count(column.Values) < record.StepsObserved;
        if (record.Columns.FirstOrDefault(HasGaps) is { } broken)
        {
            throw new InputException(
                where,
                $"\"{broken.Name}\" has gaps, and fractional Gaussian noise is fitted to an unbroken record.",
                Gaps.Advice
            );
        }

        var processes = Array.ConvertAll(flows, series => FractionalFitter.Fit(series, Calendar, options));
        var correlation = InnovationCorrelations.OfFractional(processes, flows, Calendar);
        return new FractionalModel(processes, correlation) { Step = record.Step, Sites = sites };
    }

    private BootstrapModel BlockBootstrap()
    {
        int usualYearsInBlock = (int)Math.Round(Math.Cbrt(WholeYears / Traces));
        return Bootstrap(options.Block ?? (usualYearsInBlock * record.Step.Seasons()), neighbours: null);
    }

    private BootstrapModel NearestNeighbourBootstrap()
    {
        int usualBlock = record.Step == TimeStep.Day ? DaysInNeighbourBlock : 1;
        return Bootstrap(options.Block ?? usualBlock, options.Neighbours ?? NearestNeighbours.CountFor(WholeYears));
    }

    private BootstrapModel Bootstrap(int block, int? neighbours) =>
        new(record, block, neighbours)
        {
            Step = record.Step,
            Sites = sites,
            Notes = ["A bootstrap only rearranges the record: no step is wetter or drier than one observed."],
        };

    private string About(int site, string text) => sites.Length > 1 ? $"{sites[site].Name}: {text}" : text;

    private FlowSite SiteOf(RecordColumn column)
    {
        if (record.Pooling is not null)
            return new FlowSite(column.Name, column.Unit);

        int kept = record.Step == TimeStep.Day ? StepsKept : Math.Max(StepsKept, YearsKept * record.Step.Seasons());
        int afterLastGap = Array.FindLastIndex(column.Values, double.IsNaN) + 1;
        int first = Math.Max(column.Values.Length - kept, afterLastGap);
        return new FlowSite(column.Name, column.Unit)
        {
            Quantity = column.Quantity,
            LastFlows = column.Values[first..],
        };
    }
}
