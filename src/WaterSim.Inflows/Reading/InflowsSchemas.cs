using WaterSim.Documents.Fields;
using WaterSim.Hydrology.Fitting;
using WaterSim.Hydrology.Models;
using WaterSim.Hydrology.Quantities;
using WaterSim.Hydrology.Records;
using WaterSim.Hydrology.Records.Reading.Dates;
using WaterSim.Inflows.ModelFiles;

namespace WaterSim.Inflows.Reading;

/// <summary>
/// The keys of <c>inflows</c>. The commands that work on records make their options from the same keys.
/// </summary>
internal static class InflowsSchemas
{
    /// <summary>The kind of generator that replays the record.</summary>
    public const string Historical = "historical";

    private static readonly Schema Names = new ListSchema(Schema.Text);

    /// <summary>A year, a month or a day.</summary>
    private static readonly Schema Date = new UnionSchema(Schema.Text, Schema.Integer);

    /// <summary>What can be made of a record.</summary>
    public static string[] GeneratorKinds { get; } = [Historical, .. FitOptions.FamilyNames];

    /// <summary>In the order of <see cref="DateOrder"/>.</summary>
    public static string[] DateOrders { get; } = ["dmy", "mdy", "ymd"];

    /// <summary>In the order of <see cref="InitialFlows"/>.</summary>
    public static string[] InitialNames { get; } = ["stationary", "random-shocks", "observed"];

    /// <summary>How to read a record, and which part of it.</summary>
    public static ObjectSchema Reading { get; } =
        new(
            new KeySchema("sites", Names, "The columns to use; by default, those that hold flows."),
            new KeySchema(
                "unit",
                Schema.Text,
                "The flows' unit: a volume per row such as hm3, or a rate such as m3/s. "
                    + "By default, the one that the file states."
            ),
            new KeySchema(
                "kinds",
                new MapSchema(new ChoiceSchema([.. ColumnQuantity.KindNames])),
                "Whether a column is a flow, a depth or a level, where its heading misleads."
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
                "More words or numbers that stand for a missing value. "
                    + "With none among them, -999 and the like are values."
            ),
            new KeySchema(
                "date_order",
                new ChoiceSchema(DateOrders),
                "The order of day, month and year, where the dates leave it open."
            ),
            new KeySchema(
                "calendar",
                new ChoiceSchema(RecordCalendar.Names),
                "The calendar of the dates, where they may be a climate model's."
            ),
            new KeySchema("first_year", Schema.Integer, "The earliest year in full, where years have two digits."),
            new KeySchema(
                "first_month",
                Schema.Integer,
                "The month in which the file's own years begin, where it does not say: "
                    + "10 if a row's first value is October's."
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
            ModelSchemas.Block,
            ModelSchemas.Neighbours
        );

    /// <summary>How traces begin.</summary>
    public static ObjectSchema TraceStart { get; } =
        new(
            new KeySchema("start", Date, "The first step's date; by default, the January after the record."),
            new KeySchema(
                "initial",
                new ChoiceSchema(InitialNames),
                "Where a trace's first values come from; stationary by default."
            ),
            new KeySchema(
                "parameter_uncertainty",
                Schema.Flag,
                "Whether each trace draws its own ARMA parameters; false by default."
            )
        );

    /// <summary>How a changed climate scales or trends the flows.</summary>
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
            new KeySchema("sites", Names, "The columns that change; by default, the rivers' flows.")
        );

    /// <summary>A generator that is fitted to the record.</summary>
    public static ObjectSchema FittedGenerator { get; } =
        new([
            new KeySchema("kind", new ChoiceSchema(GeneratorKinds), "The kind of model to fit; auto by default."),
            .. Fitting.Keys,
        ]);

    /// <summary>All of them.</summary>
    public static ObjectSchema Inflows { get; } =
        new([
            new KeySchema(
                "record",
                new UnionSchema(Schema.Text, Names, new MapSchema(Schema.Text)),
                "The file of observed flows; or several, as a list or by the names to give their sites."
            ),
            new KeySchema(
                "generator",
                new UnionSchema([Schema.Text, FittedGenerator, .. StatedKinds.All.Select(ModelSchemas.Model)]),
                "historical, auto (the default), a kind of model to fit, a stated model, or a model's file."
            ),
            new KeySchema("climate", Climate, "Scales or trends the flows."),
            .. Reading.Keys,
            .. TraceStart.Keys,
        ]);
}
