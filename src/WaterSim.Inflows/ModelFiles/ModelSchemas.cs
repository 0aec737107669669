using WaterSim.Documents.Fields;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Models;
using WaterSim.Hydrology.Quantities;

namespace WaterSim.Inflows.ModelFiles;

/// <summary>The keys of a stated flow model, for each of the <see cref="StatedKinds"/>.</summary>
internal static class ModelSchemas
{
    private static readonly Schema Numbers = new ListSchema(Schema.Formula);
    private static readonly Schema Matrix = new ListSchema(Numbers);
    private static readonly Schema Sentences = new ListSchema(Schema.Text);
    private static readonly Schema Date = new UnionSchema(Schema.Text, Schema.Integer);

    public static ObjectSchema InnovationShape { get; } =
        new(
            new KeySchema("kind", new ChoiceSchema([.. Innovations.Names]), "The distribution.", Required: true),
            new KeySchema("skew", Schema.Formula, "The skewness; 0 by default."),
            new KeySchema("kurtosis", Schema.Formula, "For johnson; 3 by default."),
            new KeySchema("residuals", Numbers, "The values to resample.")
        );

    public static ObjectSchema ArmaErrors { get; } =
        new(
            new KeySchema("mean", Schema.Number, "Of the mean. It follows from the rest, and is not read."),
            new KeySchema("ar", Numbers, "One for each coefficient."),
            new KeySchema("ma", Numbers, "One for each coefficient."),
            new KeySchema("seasonal_ar", Numbers, "One for each coefficient."),
            new KeySchema("seasonal_ma", Numbers, "One for each coefficient."),
            new KeySchema(
                "correlation",
                Matrix,
                "Between the coefficients' errors, in the order above; none by default."
            )
        );

    private static ObjectSchema AnySite { get; } =
        new(
            new KeySchema("unit", Schema.Text, "The unit of this site's flows or depths."),
            new KeySchema(
                "kind",
                new ChoiceSchema([.. ColumnQuantity.KindNames]),
                "What it measures; by default, what its name and unit suggest."
            ),
            new KeySchema("last", Numbers, "The latest observed flows, oldest first.")
        );

    private static ObjectSchema TransformedSite { get; } =
        AnySite.With(
            new KeySchema("mean", Schema.Formula, "The mean, in transformed units.", Required: true),
            new KeySchema(
                "transform",
                new ChoiceSchema([.. Transform.Names]),
                "What the model takes of the flows; none by default."
            ),
            new KeySchema("lambda", Schema.Formula, "Box-Cox's power."),
            new KeySchema("shift", Schema.Formula, "What is added to the flows before the transform; 0 by default."),
            new KeySchema("scale", Schema.Formula, "What they are then divided by, for box-cox; 1 by default."),
            new KeySchema("seasonal_shift", Numbers, "What each season adds to the mean."),
            new KeySchema("seasonal_scale", Numbers, "Each season's factor on departures from its mean.")
        );

    private static KeySchema InnovationsKey =>
        new(
            "innovations",
            new UnionSchema(new ChoiceSchema("normal"), InnovationShape),
            "The innovations' distribution; normal by default."
        );

    private static KeySchema[] PeriodicKeys =>
        [
            new("ar", Matrix, "Each season's coefficients.", Required: true),
            new("noise_sd", Numbers, "Each season's standard deviation of the innovations.", Required: true),
            new("memory", Numbers, "Each season's weight on a fading mean of the past; none by default."),
            new("memory_steps", Schema.Formula, "The steps over which that mean fades."),
            new("standard_errors", Matrix, "Of the coefficients. They are not read."),
            InnovationsKey,
        ];

    public static KeySchema Block => new("block", Schema.Integer, "Steps in a bootstrap's block.");

    public static KeySchema Neighbours =>
        new("neighbours", Schema.Integer, "How many blocks a nearest-neighbour bootstrap draws among.");

    private static KeySchema RecordedFlows =>
        new("flows", Numbers, "The record, from \"record_start\" on, with null for a gap.");

    private static KeySchema Correlation =>
        new(
            "correlation",
            new UnionSchema(Schema.Formula, Matrix),
            "Between the sites' innovations: one number for all pairs, or a matrix. 0 by default."
        );

    private static KeySchema CorrelationBySeason =>
        new(
            "correlation",
            new ListSchema(new UnionSchema(Schema.Formula, Matrix)),
            "Between the sites' innovations: a number or a matrix for each season. 0 by default."
        );

    /// <summary>The keys of a whole model.</summary>
    public static ObjectSchema Model(string kind) =>
        new([
            new KeySchema("kind", new ChoiceSchema(kind), "The kind of model.", Required: true),
            new KeySchema(
                "sites",
                new MapSchema(Site(kind)),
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
            new KeySchema("notes", Sentences, "How the model was chosen."),
            new KeySchema("warnings", Sentences, "Faults of the fit, which every study that uses it repeats."),
            .. OwnKeys(kind),
        ]);

    /// <summary>The keys of one of its sites. A kind that is not known gets those of a bootstrap.</summary>
    public static ObjectSchema Site(string kind) =>
        kind switch
        {
            StatedKinds.Arma => ArmaSite(),
            StatedKinds.Fgn => FractionalSite(),
            StatedKinds.PeriodicAr => TransformedSite.With(PeriodicKeys),
            StatedKinds.NormalScores => NormalScoresSite(),
            StatedKinds.Fragments => NormalScoresSite().With(RecordedFlows),
            _ => AnySite.With(RecordedFlows),
        };

    // The periodic kinds have a correlation for each season, and so does a kind that is not known.
    private static KeySchema[] OwnKeys(string kind) =>
        kind switch
        {
            StatedKinds.Arma or StatedKinds.Fgn => [Correlation],
            StatedKinds.BlockBootstrap => [Block with { Required = true }],
            StatedKinds.NearestNeighbour => [Block with { Required = true }, Neighbours with { Required = true }],
            _ => [CorrelationBySeason],
        };

    private static ObjectSchema ArmaSite() =>
        TransformedSite.With(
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
            new KeySchema("standard_errors", ArmaErrors, "With \"observations\", these allow parameter uncertainty."),
            InnovationsKey
        );

    private static ObjectSchema FractionalSite() =>
        TransformedSite.With(
            new KeySchema("hurst", Schema.Formula, "Hurst's coefficient, above 0 and below 1.", Required: true),
            new KeySchema("sd", Schema.Formula, "The standard deviation, in transformed units.", Required: true),
            new KeySchema(
                "standard_errors",
                new ObjectSchema(new KeySchema("hurst", Schema.Number, "Of Hurst's coefficient.")),
                "They are not read."
            )
        );

    private static ObjectSchema NormalScoresSite() =>
        AnySite.With([
            new KeySchema(
                "quantiles",
                Matrix,
                "Each season's flows at normal scores from -5 to 5, in quarters.",
                Required: true
            ),
            new KeySchema("dry", Numbers, "Each season's share of flows that are 0; none by default."),
            .. PeriodicKeys,
        ]);
}
