using WaterSim.Core.Input;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Generation;
using WaterSim.Hydrology.Models;
using WaterSim.Hydrology.Records;

namespace WaterSim.Hydrology.Fitting;

/// <summary>Fits a flow model to all of a record's columns.</summary>
internal sealed class Fitter
{
    private const int MinAnnualValues = 10,
        MinSeasonalValues = 3,
        ValuesPerParameter = 3;

    // The model keeps this many of the latest steps, or years if that is more, for traces that continue the record.
    private const int StepsKept = 100,
        YearsKept = 10;

    private readonly FlowRecord record;
    private readonly FitOptions options;
    private readonly Location where;
    private readonly double[][] flows;
    private readonly FlowSite[] sites;

    private Fitter(FlowRecord record, FitOptions options, Location where)
    {
        (this.record, this.options, this.where) = (record, options, where);
        flows = [.. record.Columns.Select(column => column.Values)];
        sites =
        [
            .. record.Columns.Select(column => new FlowSite(column.Name, column.Unit) { Last = Latest(column.Values) }),
        ];
    }

    private StepCalendar Calendar => record.Calendar;

    /// <exception cref="InputException">The record cannot support the model.</exception>
    public static FlowModel Fit(FlowRecord record, FitOptions options, Location where)
    {
        var fitter = new Fitter(record, options, where);
        fitter.CheckLength();
        var end = record.Calendar[record.Length];
        return fitter.Model() with
        {
            RecordUntil = end.Year <= DateOnly.MaxValue.Year ? record.Calendar.FirstDay(record.Length) : null,
        };
    }

    private FlowModel Model() =>
        options.Family switch
        {
            ModelFamily.Auto => Automatic(),
            ModelFamily.Arma => Arma(Array.ConvertAll(flows, site => ArmaFitter.Fit(site, Calendar, options))),
            ModelFamily.PeriodicAr => Periodic(PeriodicFitter.Fit(flows, Calendar, options)),
            ModelFamily.ThomasFiering => Periodic(
                PeriodicFitter.Fit(flows, Calendar, options with { Order = new(1, 0) })
            ),
            ModelFamily.NormalScores => NormalScores(),
            ModelFamily.Fgn => Fractional(),
            _ => Bootstrap(),
        };

    private FlowModel Automatic()
    {
        if (record.Step != TimeStep.Year)
        {
            const string Reason =
                "The record has seasons. This model keeps each season's distribution, dry spells included, and the correlations "
                + "between seasons, sites and years, and gives no negative flow. Models of logarithms often distort these.";
            return NormalScores() with { Notes = [Reason] };
        }

        var choices = Array.ConvertAll(flows, site => AnnualChoice.Make(site, Calendar, options));
        int refused = Array.FindIndex(choices, choice => choice.Fit is null);
        return refused < 0
            ? Arma(Array.ConvertAll(choices, choice => choice.Fit! with { Reason = choice.Reason }))
            : NormalScores() with
            {
                Notes = [About(refused, choices[refused].Reason), "Normal scores keep the record's own distribution."],
            };
    }

    private ArmaModel Arma(ArmaFit[] fits)
    {
        var innovations = InnovationFitter.Align(Array.ConvertAll(fits, fit => fit.Process.Innovations));
        ArmaProcess[] processes = [.. fits.Select((fit, s) => fit.Process with { Innovations = innovations[s] })];
        if (Array.Exists(processes, process => !double.IsFinite(process.NoiseSd)))
            throw new InputException(
                where,
                $"{options.Order} cannot be fitted to this record: its likelihood has no maximum.",
                "Choose a lower order."
            );
        return new ArmaModel(processes, ArmaFitter.Correlation(processes, flows, Calendar))
        {
            Step = record.Step,
            Sites = sites,
            Notes = [.. fits.Select((fit, s) => fit.Reason is null ? null : About(s, fit.Reason)).OfType<string>()],
        };
    }

    private PeriodicModel Periodic((PeriodicProcess[] Processes, double[][][] Correlations) fit) =>
        Array.TrueForAll(fit.Processes, process => process.YearsToForget(PeriodicTraceSetup.Forgotten) is not null)
            ? new PeriodicModel(fit.Processes, fit.Correlations) { Step = record.Step, Sites = sites }
            : throw new InputException(
                where,
                "The fitted periodic model is not stationary: its flows would drift away.",
                "Choose a lower order, or a bootstrap."
            );

    private FlowModel NormalScores()
    {
        if (record.Step != TimeStep.Day)
            return Periodic(NormalScoresFitter.Fit(flows, Calendar));

        // Without its unit a column is averaged, and fragments are scaled to a month's mean.
        var months = (
            record with
            {
                Columns = [.. record.Columns.Select(column => column with { Unit = null })],
            }
        ).Aggregate(TimeStep.Month);
        var monthly = (PeriodicModel)Fit(months, new FitOptions(ModelFamily.NormalScores), where);
        return new FragmentsModel(monthly, record)
        {
            Step = TimeStep.Day,
            Sites = [.. sites.Zip(monthly.Sites, (site, month) => site with { Last = month.Last })],
        };
    }

    private FractionalModel Fractional()
    {
        if (record.Columns.FirstOrDefault(column => column.Values.Any(double.IsNaN)) is { } broken)
            throw new InputException(
                where,
                $"\"{broken.Name}\" has gaps, and fractional Gaussian noise is fitted to an unbroken record.",
                Gaps.Advice
            );

        var model = new FractionalModel(
            Array.ConvertAll(flows, site => FractionalFitter.Fit(site, Calendar, options)),
            null
        )
        {
            Step = record.Step,
            Sites = sites,
        };
        double[][] residuals = [.. flows.Select((site, s) => model.Residuals(s, site, Calendar)!.Value.Values)];
        return sites.Length == 1
            ? model
            : model with
            {
                Correlation = Correlations.Nearest(
                    Correlations.Of(sites.Length, (a, b) => SeriesStatistics.Correlation(residuals[a], residuals[b]))
                ),
            };
    }

    private BootstrapModel Bootstrap()
    {
        const int DailyBlock = 30;
        int years = (int)(record.Length / record.Step.PerYear());
        var (block, neighbours) =
            options.Family == ModelFamily.BlockBootstrap
                ? (options.Block ?? ((int)Math.Round(Math.Cbrt(years)) * record.Step.Seasons()), (int?)null)
                : (
                    options.Block ?? (record.Step == TimeStep.Day ? DailyBlock : 1),
                    options.Neighbours ?? Neighbours.CountFor(years)
                );
        return new BootstrapModel(record, block, neighbours)
        {
            Step = record.Step,
            Sites = sites,
            Notes = ["A bootstrap only rearranges the record: no step is wetter or drier than one observed."],
        };
    }

    private void CheckLength()
    {
        if (sites.Length > FlowModel.MaxSites)
            throw new InputException(
                where,
                $"The record has {sites.Length:N0} sites, and a model may have {FlowModel.MaxSites}.",
                "Choose the sites to fit."
            );

        var order = options.Order ?? new ArmaOrder(0, 0);
        if (order.IsSeasonal && record.Step is TimeStep.Year or TimeStep.Day)
            throw new InputException(
                where,
                $"Seasonal terms are for monthly and weekly flows, and these are {record.Step.Adjective()}.",
                "Leave the seasonal order out, or use a step of a month."
            );

        int lost = order.D + ((order.SeasonalD + Math.Max(order.SeasonalP, order.SeasonalQ)) * record.Step.Seasons());
        int needed = Math.Max(MinAnnualValues, ValuesPerParameter * (order.Coefficients + 2)) + lost;
        int[] seasons = new int[record.Length];
        Calendar.Seasons(0, seasons);
        foreach (var column in record.Columns)
        {
            int[] counts = new int[record.Step.Seasons()];
            for (int t = 0; t < seasons.Length; t++)
                counts[seasons[t]] += double.IsNaN(column.Values[t]) ? 0 : 1;
            string? lack =
                counts.Sum() < needed ? $"has {Figures.Count(counts.Sum(), "value")}, and this model needs {needed}"
                : counts.Min() < MinSeasonalValues
                    ? $"has fewer than {MinSeasonalValues} values for some {record.Step.Name()} of the year"
                : null;
            if (lack is not null)
                throw new InputException(
                    where,
                    $"\"{column.Name}\" is too short to fit: it {lack}.",
                    "Use a longer record or \"fill\" its gaps, replay it as \"historical\", or state a model."
                );
        }
    }

    private string About(int site, string text) => sites.Length > 1 ? $"{sites[site].Name}: {text}" : text;

    private double[] Latest(double[] values)
    {
        int kept = Math.Max(StepsKept, record.Step == TimeStep.Day ? 0 : YearsKept * record.Step.Seasons());
        return values[Math.Max(values.Length - kept, Array.FindLastIndex(values, double.IsNaN) + 1)..];
    }
}
