using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Fitting;
using WaterSim.Hydrology.Models;
using WaterSim.Hydrology.Records;
using WaterSim.Studies.Documents;

namespace WaterSim.Studies.Inflows;

/// <summary>
/// The keys of <c>inflows</c> and of a flow model. The commands that work on records make their options from the same
/// keys.
/// </summary>
internal static class InflowsForms
{
    public const string Historical = "historical",
        Fragments = "fragments";

    private static readonly Shape Numbers = new ListOf(Shape.Formula),
        Table = new ListOf(Numbers),
        Names = new ListOf(Shape.Text);
    private static readonly Shape Date = new OneOf(Shape.Text, Shape.Integer);

    public static string[] DateOrders { get; } = ["dmy", "mdy", "ymd"];

    public static string[] Initials { get; } = ["stationary", "random-shocks", "observed"];

    public static string[] StatedKinds { get; } =
    ["arma", "fgn", "periodic-ar", "normal-scores", Fragments, "block-bootstrap", "nearest-neighbour"];

    /// <summary>How to read a record, and which part of it.</summary>
    public static Form Reading { get; } =
        new(
            new Key("sites", Names, "The columns to use; by default, those that hold flows."),
            new Key(
                "unit",
                Shape.Text,
                "The flows' unit: a volume per row such as hm3, or a rate such as m3/s. By default, the one that the file states."
            ),
            new Key("from", Date, "Leave out what begins before this year, month or day."),
            new Key("until", Date, "Leave out what begins after this year, month or day."),
            new Key("fill", new Choice([.. Gaps.MethodNames]), "How to fill gaps; by default they stay."),
            new Key(
                "year_start",
                Shape.Integer,
                "The first month of years made from shorter steps: 10 for water years from October."
            ),
            new Key(
                "missing",
                new ListOf(Shape.Formula),
                "More words or numbers that stand for a missing value. With none among them, -999 and the like are values."
            ),
            new Key(
                "date_order",
                new Choice(DateOrders),
                "The order of day, month and year, where the dates leave it open."
            ),
            new Key("first_year", Shape.Integer, "The earliest year in full, where years have two digits."),
            new Key(
                "first_month",
                Shape.Integer,
                "The month in which the file's own years begin, where it does not say: 10 if a row's first value is October's."
            ),
            new Key(
                "first_date",
                Date,
                "For values with no dates: the first one's year, month or day, which also gives the step."
            ),
            new Key(
                "year_label",
                new Choice("end", "start"),
                "Whether a row's water year is named after the year of its end (the default) or its start."
            ),
            new Key("decimal", new Choice("point", "comma"), "The decimal mark, where the numbers leave it open."),
            new Key("encoding", Shape.Text, "The text's encoding, such as windows-1250."),
            new Key("sheet", Shape.Text, "The workbook's sheet; by default, the first with dated rows.")
        );

    /// <summary>What may be decided about a fit.</summary>
    public static Form Fitting { get; } =
        new(
            new Key(
                "order",
                new ListOf(Shape.Integer),
                "P,Q of ARMA, P,D,Q of ARIMA, or P of a periodic autoregression; by default the criterion chooses."
            ),
            new Key("seasonal_order", new ListOf(Shape.Integer), "P,D,Q of the seasonal part of an ARIMA model."),
            new Key(
                "transform",
                new Choice([.. Transform.Names]),
                "What is done to the flows before fitting; nothing by default."
            ),
            new Key("lambda", Shape.Number, "Box-Cox's power; by default, the likeliest."),
            new Key("criterion", new Choice("aic", "bic"), "What chooses the order; aic by default."),
            new Key(
                "innovations",
                new Choice([.. Innovations.Names]),
                "The innovations' distribution; normal by default."
            ),
            new Key(
                "deseasonalise",
                Shape.Flag,
                "Whether each season is standardised first; true unless there is a seasonal order."
            ),
            Block,
            Neighbours
        );

    /// <summary>How traces begin.</summary>
    public static Form Tracing { get; } =
        new(
            new Key("start", Date, "The first step's date; by default, the January after the record."),
            new Key("initial", new Choice(Initials), "Where a trace's first values come from; stationary by default."),
            new Key(
                "parameter_uncertainty",
                Shape.Flag,
                "Whether each trace draws its own ARMA parameters; false by default."
            )
        );

    public static Form Climate { get; } =
        new(
            new Key("mean", Shape.Formula, "The factor on all flows; 1 by default."),
            new Key("variability", Shape.Formula, "The factor on departures from the season's mean; 1 by default."),
            new Key("mean_trend", Shape.Formula, "What each year adds to the factor on all flows; 0 by default."),
            new Key(
                "variability_trend",
                Shape.Formula,
                "What each year adds to the factor on departures; 0 by default."
            ),
            new Key("sites", Names, "The sites that change; all by default.")
        );

    public static Form Shocks { get; } =
        new(
            new Key("kind", new Choice([.. Innovations.Names]), "The distribution.", Required: true),
            new Key("skew", Shape.Formula, "The skewness; 0 by default."),
            new Key("kurtosis", Shape.Formula, "For johnson; 3 by default."),
            new Key("residuals", Numbers, "The values to resample.")
        );

    public static Form Errors { get; } =
        new(
            new Key("mean", Shape.Number, "Of the mean. It follows from the rest, and is not read."),
            new Key("ar", Numbers, "One for each coefficient."),
            new Key("ma", Numbers, "One for each coefficient."),
            new Key("seasonal_ar", Numbers, "One for each coefficient."),
            new Key("seasonal_ma", Numbers, "One for each coefficient."),
            new Key("correlation", Table, "Between the coefficients' errors, in the order above; none by default.")
        );

    private static Form Site { get; } =
        new(
            new Key("unit", Shape.Text, "The unit of this site's flows."),
            new Key("last", Numbers, "The latest observed flows, oldest first.")
        );

    private static Form Transformed { get; } =
        Site.With(
            new Key("mean", Shape.Formula, "The mean, in transformed units.", Required: true),
            new Key(
                "transform",
                new Choice([.. Transform.Names]),
                "What the model takes of the flows; none by default."
            ),
            new Key("lambda", Shape.Formula, "Box-Cox's power."),
            new Key("shift", Shape.Formula, "What is added to the flows before the transform; 0 by default."),
            new Key("seasonal_shift", Numbers, "What each season adds to the mean."),
            new Key("seasonal_scale", Numbers, "Each season's factor on departures from its mean.")
        );

    private static Key ShocksKey =>
        new(
            "innovations",
            new OneOf(new Choice("normal"), Shocks),
            "The innovations' distribution; normal by default."
        );

    private static Key[] Periodic =>
        [
            new("ar", Table, "Each season's coefficients.", Required: true),
            new("noise_sd", Numbers, "Each season's standard deviation of the innovations.", Required: true),
            new("memory", Numbers, "Each season's weight on a fading mean of the past; none by default."),
            new("memory_steps", Shape.Formula, "The steps over which that mean fades."),
            new("standard_errors", Table, "Of the coefficients. They are not read."),
            ShocksKey,
        ];

    private static Key Block => new("block", Shape.Integer, "Steps in a bootstrap's block.");

    private static Key Neighbours =>
        new("neighbours", Shape.Integer, "How many blocks a nearest-neighbour bootstrap draws among.");

    private static Key Recorded => new("flows", Numbers, "The record, from \"record_start\" on, with null for a gap.");

    public static Form Fitted { get; } =
        new([
            new Key(
                "kind",
                new Choice([Historical, .. FitOptions.FamilyNames]),
                "The kind of model to fit; auto by default."
            ),
            .. Fitting.Keys,
        ]);

    public static Form Inflows { get; } =
        new([
            new Key(
                "record",
                new OneOf(Shape.Text, Names, new MapOf(Shape.Text)),
                "The file of observed flows; or several, as a list or by the names to give their sites."
            ),
            new Key(
                "generator",
                new OneOf([Shape.Text, Fitted, .. StatedKinds.Select(Stated)]),
                "historical, auto (the default), a kind of model to fit, a stated model, or a model's file."
            ),
            new Key("climate", Climate, "Scales or trends the flows."),
            .. Reading.Keys,
            .. Tracing.Keys,
        ]);

    public static Form Stated(string kind) =>
        new([
            new Key("kind", new Choice(kind), "The kind of model.", Required: true),
            new Key("sites", new MapOf(SiteOf(kind)), "Each site's part of the model, by name.", Required: true),
            new Key(
                "step",
                new Choice([.. TimeSteps.Names]),
                "The model's step; by default the study's, or else a year."
            ),
            new Key("record_start", Date, "The date of the first of the sites' \"flows\"."),
            new Key("continues_from", Date, "The first day after the record."),
            new Key("notes", Names, "How the model was chosen."),
            new Key("warnings", Names, "Faults of the fit, which every study that uses it repeats."),
            .. (Key[])(
                kind switch
                {
                    "block-bootstrap" => [Block with { Required = true }],
                    "nearest-neighbour" => [Block with { Required = true }, Neighbours with { Required = true }],
                    "arma" or "fgn" =>
                    [
                        new Key(
                            "correlation",
                            new OneOf(Shape.Formula, Table),
                            "Between the sites' innovations: one number for all pairs, or a matrix. 0 by default."
                        ),
                    ],
                    _ =>
                    [
                        new Key(
                            "correlation",
                            new ListOf(new OneOf(Shape.Formula, Table)),
                            "Between the sites' innovations: a number or a matrix for each season. 0 by default."
                        ),
                    ],
                }
            ),
        ]);

    public static Form SiteOf(string kind) =>
        kind switch
        {
            "arma" => Transformed.With(
                new Key(
                    "noise_sd",
                    Shape.Formula,
                    "The innovations' standard deviation, in transformed units.",
                    Required: true
                ),
                new Key("ar", Numbers, "x(t) = ar1 x(t-1) + ... + e(t) + ma1 e(t-1) + ..."),
                new Key("ma", Numbers, "With R's signs."),
                new Key("seasonal_ar", Numbers, "At lags of whole years."),
                new Key("seasonal_ma", Numbers, "At lags of whole years."),
                new Key("differences", Shape.Integer, "ARIMA's d; 0 by default."),
                new Key("seasonal_differences", Shape.Integer, "Seasonal ARIMA's D; 0 by default."),
                new Key("drift", Shape.Formula, "The mean of the differences; 0 by default."),
                new Key("observations", Shape.Integer, "How many values the model was fitted to."),
                new Key("log_likelihood", Shape.Number, "Of the transformed flows."),
                new Key("standard_errors", Errors, "With \"observations\", these allow parameter uncertainty."),
                ShocksKey
            ),
            "fgn" => Transformed.With(
                new Key("hurst", Shape.Formula, "Hurst's coefficient, above 0 and below 1.", Required: true),
                new Key("sd", Shape.Formula, "The standard deviation, in transformed units.", Required: true),
                new Key(
                    "standard_errors",
                    new Form(new Key("hurst", Shape.Number, "Of Hurst's coefficient.")),
                    "They are not read."
                )
            ),
            "periodic-ar" => Transformed.With(Periodic),
            "normal-scores" or Fragments => Site.With([
                new Key(
                    "quantiles",
                    Table,
                    "Each season's flows at normal scores from -5 to 5, in quarters.",
                    Required: true
                ),
                new Key("dry", Numbers, "Each season's share of flows that are 0; none by default."),
                .. Periodic,
                .. (Key[])(kind == Fragments ? [Recorded] : []),
            ]),
            _ => Site.With(Recorded),
        };
}
