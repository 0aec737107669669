using WaterSim.Documents.Fields;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Fitting;
using WaterSim.Hydrology.Models;
using WaterSim.Hydrology.Records;

namespace WaterSim.Inflows.Reading;

/// <summary>
/// The keys of <c>inflows</c> and of a flow model. The commands that work on records make their options from the same
/// keys.
/// </summary>
internal static class InflowsSchemas
{
    public const string Historical = "historical",
        Fragments = "fragments";

    private static readonly Schema Numbers = new ListSchema(Schema.Formula),
        Table = new ListSchema(Numbers),
        Names = new ListSchema(Schema.Text);
    private static readonly Schema Date = new UnionSchema(Schema.Text, Schema.Integer);

    public static string[] DateOrders { get; } = ["dmy", "mdy", "ymd"];

    public static string[] Initials { get; } = ["stationary", "random-shocks", "observed"];

    public static string[] StatedKinds { get; } =
    ["arma", "fgn", "periodic-ar", "normal-scores", Fragments, "block-bootstrap", "nearest-neighbour"];

    /// <summary>How to read a record, and which part of it.</summary>
    public static ObjectSchema Reading { get; } =
        new(
            new KeySchema("sites", Names, "The columns to use; by default, those that hold flows."),
            new KeySchema(
                "unit",
                Schema.Text,
                "The flows' unit: a volume per row such as hm3, or a rate such as m3/s. By default, the one that the file states."
            ),
            new KeySchema("from", Date, "Leave out what begins before this year, month or day."),
            new KeySchema("until", Date, "Leave out what begins after this year, month or day."),
            new KeySchema("fill", new ChoiceSchema([.. Gaps.MethodNames]), "How to fill gaps; by default they stay."),
            new KeySchema(
                "year_start",
                Schema.Integer,
                "The first month of years made from shorter steps: 10 for water years from October."
            ),
            new KeySchema(
                "missing",
                new ListSchema(Schema.Formula),
                "More words or numbers that stand for a missing value. With none among them, -999 and the like are values."
            ),
            new KeySchema(
                "date_order",
                new ChoiceSchema(DateOrders),
                "The order of day, month and year, where the dates leave it open."
            ),
            new KeySchema("first_year", Schema.Integer, "The earliest year in full, where years have two digits."),
            new KeySchema(
                "first_month",
                Schema.Integer,
                "The month in which the file's own years begin, where it does not say: 10 if a row's first value is October's."
            ),
            new KeySchema(
                "first_date",
                Date,
                "For values with no dates: the first one's year, month or day, which also gives the step."
            ),
            new KeySchema(
                "year_label",
                new ChoiceSchema("end", "start"),
                "Whether a row's water year is named after the year of its end (the default) or its start."
            ),
            new KeySchema(
                "decimal",
                new ChoiceSchema("point", "comma"),
                "The decimal mark, where the numbers leave it open."
            ),
            new KeySchema("encoding", Schema.Text, "The text's encoding, such as windows-1250."),
            new KeySchema("sheet", Schema.Text, "The workbook's sheet; by default, the first with dated rows.")
        );

    /// <summary>What may be decided about a fit.</summary>
    public static ObjectSchema Fitting { get; } =
        new(
            new KeySchema(
                "order",
                new ListSchema(Schema.Integer),
                "P,Q of ARMA, P,D,Q of ARIMA, or P of a periodic autoregression; by default the criterion chooses."
            ),
            new KeySchema(
                "seasonal_order",
                new ListSchema(Schema.Integer),
                "P,D,Q of the seasonal part of an ARIMA model."
            ),
            new KeySchema(
                "transform",
                new ChoiceSchema([.. Transform.Names]),
                "What is done to the flows before fitting; nothing by default."
            ),
            new KeySchema("lambda", Schema.Number, "Box-Cox's power; by default, the likeliest."),
            new KeySchema("criterion", new ChoiceSchema("aic", "bic"), "What chooses the order; aic by default."),
            new KeySchema(
                "innovations",
                new ChoiceSchema([.. Innovations.Names]),
                "The innovations' distribution; normal by default."
            ),
            new KeySchema(
                "deseasonalise",
                Schema.Flag,
                "Whether each season is standardised first; true unless there is a seasonal order."
            ),
            Block,
            Neighbours
        );

    /// <summary>How traces begin.</summary>
    public static ObjectSchema Tracing { get; } =
        new(
            new KeySchema("start", Date, "The first step's date; by default, the January after the record."),
            new KeySchema(
                "initial",
                new ChoiceSchema(Initials),
                "Where a trace's first values come from; stationary by default."
            ),
            new KeySchema(
                "parameter_uncertainty",
                Schema.Flag,
                "Whether each trace draws its own ARMA parameters; false by default."
            )
        );

    public static ObjectSchema Climate { get; } =
        new(
            new KeySchema("mean", Schema.Formula, "The factor on all flows; 1 by default."),
            new KeySchema(
                "variability",
                Schema.Formula,
                "The factor on departures from the season's mean; 1 by default."
            ),
            new KeySchema(
                "mean_trend",
                Schema.Formula,
                "What each year adds to the factor on all flows; 0 by default."
            ),
            new KeySchema(
                "variability_trend",
                Schema.Formula,
                "What each year adds to the factor on departures; 0 by default."
            ),
            new KeySchema("sites", Names, "The sites that change; all by default.")
        );

    public static ObjectSchema Shocks { get; } =
        new(
            new KeySchema("kind", new ChoiceSchema([.. Innovations.Names]), "The distribution.", Required: true),
            new KeySchema("skew", Schema.Formula, "The skewness; 0 by default."),
            new KeySchema("kurtosis", Schema.Formula, "For johnson; 3 by default."),
            new KeySchema("residuals", Numbers, "The values to resample.")
        );

    public static ObjectSchema Errors { get; } =
        new(
            new KeySchema("mean", Schema.Number, "Of the mean. It follows from the rest, and is not read."),
            new KeySchema("ar", Numbers, "One for each coefficient."),
            new KeySchema("ma", Numbers, "One for each coefficient."),
            new KeySchema("seasonal_ar", Numbers, "One for each coefficient."),
            new KeySchema("seasonal_ma", Numbers, "One for each coefficient."),
            new KeySchema(
                "correlation",
                Table,
                "Between the coefficients' errors, in the order above; none by default."
            )
        );

    private static ObjectSchema Site { get; } =
        new(
            new KeySchema("unit", Schema.Text, "The unit of this site's flows."),
            new KeySchema("last", Numbers, "The latest observed flows, oldest first.")
        );

    private static ObjectSchema Transformed { get; } =
        Site.With(
            new KeySchema("mean", Schema.Formula, "The mean, in transformed units.", Required: true),
            new KeySchema(
                "transform",
                new ChoiceSchema([.. Transform.Names]),
                "What the model takes of the flows; none by default."
            ),
            new KeySchema("lambda", Schema.Formula, "Box-Cox's power."),
            new KeySchema("shift", Schema.Formula, "What is added to the flows before the transform; 0 by default."),
            new KeySchema("seasonal_shift", Numbers, "What each season adds to the mean."),
            new KeySchema("seasonal_scale", Numbers, "Each season's factor on departures from its mean.")
        );

    private static KeySchema ShocksKey =>
        new(
            "innovations",
            new UnionSchema(new ChoiceSchema("normal"), Shocks),
            "The innovations' distribution; normal by default."
        );

    private static KeySchema[] Periodic =>
        [
            new("ar", Table, "Each season's coefficients.", Required: true),
            new("noise_sd", Numbers, "Each season's standard deviation of the innovations.", Required: true),
            new("memory", Numbers, "Each season's weight on a fading mean of the past; none by default."),
            new("memory_steps", Schema.Formula, "The steps over which that mean fades."),
            new("standard_errors", Table, "Of the coefficients. They are not read."),
            ShocksKey,
        ];

    private static KeySchema Block => new("block", Schema.Integer, "Steps in a bootstrap's block.");

    private static KeySchema Neighbours =>
        new("neighbours", Schema.Integer, "How many blocks a nearest-neighbour bootstrap draws among.");

    private static KeySchema Recorded =>
        new("flows", Numbers, "The record, from \"record_start\" on, with null for a gap.");

    public static ObjectSchema Fitted { get; } =
        new([
            new KeySchema(
                "kind",
                new ChoiceSchema([Historical, .. FitOptions.FamilyNames]),
                "The kind of model to fit; auto by default."
            ),
            .. Fitting.Keys,
        ]);

    public static ObjectSchema Inflows { get; } =
        new([
            new KeySchema(
                "record",
                new UnionSchema(Schema.Text, Names, new MapSchema(Schema.Text)),
                "The file of observed flows; or several, as a list or by the names to give their sites."
            ),
            new KeySchema(
                "generator",
                new UnionSchema([Schema.Text, Fitted, .. StatedKinds.Select(Stated)]),
                "historical, auto (the default), a kind of model to fit, a stated model, or a model's file."
            ),
            new KeySchema("climate", Climate, "Scales or trends the flows."),
            .. Reading.Keys,
            .. Tracing.Keys,
        ]);

    public static ObjectSchema Stated(string kind) =>
        new([
            new KeySchema("kind", new ChoiceSchema(kind), "The kind of model.", Required: true),
            new KeySchema(
                "sites",
                new MapSchema(SiteOf(kind)),
                "Each site's part of the model, by name.",
                Required: true
            ),
            new KeySchema(
                "step",
                new ChoiceSchema([.. TimeSteps.Names]),
                "The model's step; by default the study's, or else a year."
            ),
            new KeySchema("record_start", Date, "The date of the first of the sites' \"flows\"."),
            new KeySchema("continues_from", Date, "The first day after the record."),
            new KeySchema("notes", Names, "How the model was chosen."),
            new KeySchema("warnings", Names, "Faults of the fit, which every study that uses it repeats."),
            .. (KeySchema[])(
                kind switch
                {
                    "block-bootstrap" => [Block with { Required = true }],
                    "nearest-neighbour" => [Block with { Required = true }, Neighbours with { Required = true }],
                    "arma" or "fgn" =>
                    [
                        new KeySchema(
                            "correlation",
                            new UnionSchema(Schema.Formula, Table),
                            "Between the sites' innovations: one number for all pairs, or a matrix. 0 by default."
                        ),
                    ],
                    _ =>
                    [
                        new KeySchema(
                            "correlation",
                            new ListSchema(new UnionSchema(Schema.Formula, Table)),
                            "Between the sites' innovations: a number or a matrix for each season. 0 by default."
                        ),
                    ],
                }
            ),
        ]);

    public static ObjectSchema SiteOf(string kind) =>
        kind switch
        {
            "arma" => Transformed.With(
                new KeySchema(
                    "noise_sd",
                    Schema.Formula,
                    "The innovations' standard deviation, in transformed units.",
                    Required: true
                ),
                new KeySchema("ar", Numbers, "x(t) = ar1 x(t-1) + ... + e(t) + ma1 e(t-1) + ..."),
                new KeySchema("ma", Numbers, "With R's signs."),
                new KeySchema("seasonal_ar", Numbers, "At lags of whole years."),
                new KeySchema("seasonal_ma", Numbers, "At lags of whole years."),
                new KeySchema("differences", Schema.Integer, "ARIMA's d; 0 by default."),
                new KeySchema("seasonal_differences", Schema.Integer, "Seasonal ARIMA's D; 0 by default."),
                new KeySchema("drift", Schema.Formula, "The mean of the differences; 0 by default."),
                new KeySchema("observations", Schema.Integer, "How many values the model was fitted to."),
                new KeySchema("log_likelihood", Schema.Number, "Of the transformed flows."),
                new KeySchema("standard_errors", Errors, "With \"observations\", these allow parameter uncertainty."),
                ShocksKey
            ),
            "fgn" => Transformed.With(
                new KeySchema("hurst", Schema.Formula, "Hurst's coefficient, above 0 and below 1.", Required: true),
                new KeySchema("sd", Schema.Formula, "The standard deviation, in transformed units.", Required: true),
                new KeySchema(
                    "standard_errors",
                    new ObjectSchema(new KeySchema("hurst", Schema.Number, "Of Hurst's coefficient.")),
                    "They are not read."
                )
            ),
            "periodic-ar" => Transformed.With(Periodic),
            "normal-scores" or Fragments => Site.With([
                new KeySchema(
                    "quantiles",
                    Table,
                    "Each season's flows at normal scores from -5 to 5, in quarters.",
                    Required: true
                ),
                new KeySchema("dry", Numbers, "Each season's share of flows that are 0; none by default."),
                .. Periodic,
                .. (KeySchema[])(kind == Fragments ? [Recorded] : []),
            ]),
            _ => Site.With(Recorded),
        };
}
