using System.Diagnostics;
using WaterSim.Documents.Fields;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Fitting;
using WaterSim.Hydrology.Models;
using WaterSim.Inflows.Reading;

namespace WaterSim.Inflows.Fits;

/// <summary>Reads the keys of <see cref="InflowsSchemas.Fitting"/>.</summary>
internal static class FitRequest
{
    private const int MaxBlock = 100_000;
    private const int MaxNeighbours = 100_000;

    /// <summary>With <c>auto</c>, a key that belongs to some kind of model chooses that kind.</summary>
    public static FitOptions Read(ModelFamily family, Section keys)
    {
        var given = InflowsSchemas.Fitting.Keys.Select(key => keys[key.Name]).OfType<Field>().ToList();
        if (family == ModelFamily.Auto)
            family = FamilyThatTakes(given);

        foreach (var field in given.Where(field => !KeysOf(family).Contains(field.Name)))
        {
            field.Error(
                $"\"{field.Name}\" has no meaning for the {FitOptions.FamilyNames[(int)family]} model.",
                "Remove it, or choose another kind of model."
            );
        }

        var options = new FitOptions(family)
        {
            Order = ReadOrder(family, keys),
            Transform = keys["transform"]?.Choice<TransformKind>(Transform.Names),
            Lambda = keys["lambda"]?.Number(atLeast: -2, atMost: 3),
            Criterion = keys["criterion"]?.Choice<InformationCriterion>(["aic", "bic"]) ?? InformationCriterion.Aic,
            Innovations = keys["innovations"]?.Choice<InnovationKind>(Innovations.Names) ?? InnovationKind.Normal,
            Deseasonalise = keys["deseasonalise"]?.Flag(),
            Block = (int?)keys["block"]?.Integer(1, MaxBlock),
            Neighbours = (int?)keys["neighbours"]?.Integer(1, MaxNeighbours),
        };
        if (options is { Lambda: not null, Transform: TransformKind.None or TransformKind.Log })
            keys["lambda"]?.Error("\"lambda\" goes with the box-cox transform.", "Remove it, or choose box-cox.");
        return options;
    }

    /// <summary>Warns of the keys that are valid, but change nothing in a fit to a record of this step.</summary>
    public static void WarnOfIdleKeys(FitOptions options, Section keys, TimeStep step)
    {
        if (options.Order is not null)
            WarnOf(keys["criterion"], "the order is given");
        else if (options.Family == ModelFamily.Auto && step != TimeStep.Year)
            WarnOf(keys["criterion"], $"the model of {step.Adjective()} flows has no order to choose");

        if (step == TimeStep.Year)
            WarnOf(keys["deseasonalise"], "annual flows have no seasons");
    }

    /// <summary>Warns of every key, for a record that is not fitted.</summary>
    public static void WarnOfAllKeys(Section keys)
    {
        foreach (var key in InflowsSchemas.Fitting.Keys)
            WarnOf(keys[key.Name], "the record is replayed and not fitted");
    }

    private static void WarnOf(Field? field, string reason) =>
        field?.Warning($"\"{field.Name}\" has no effect, because {reason}.", "Remove it.");

    private static ModelFamily FamilyThatTakes(List<Field> given)
    {
        ModelFamily[] candidates =
        [
            ModelFamily.Auto,
            ModelFamily.Arma,
            ModelFamily.BlockBootstrap,
            ModelFamily.NearestNeighbour,
        ];
        bool TakesAll(ModelFamily family) => given.TrueForAll(field => KeysOf(family).Contains(field.Name));

        return candidates.FirstOrDefault(TakesAll, defaultValue: ModelFamily.Arma);
    }

    private static string[] KeysOf(ModelFamily family) =>
        family switch
        {
            ModelFamily.Auto => ["criterion"],
            ModelFamily.Arma => [.. KeysOf(ModelFamily.PeriodicAr), "seasonal_order", "deseasonalise"],
            ModelFamily.PeriodicAr => ["order", "transform", "lambda", "criterion", "innovations"],
            ModelFamily.ThomasFiering => ["transform", "lambda", "innovations"],
            ModelFamily.NormalScores => [],
            ModelFamily.Fgn => ["transform", "lambda", "deseasonalise"],
            ModelFamily.BlockBootstrap => ["block"],
            ModelFamily.NearestNeighbour => ["block", "neighbours"],
            _ => throw new UnreachableException(),
        };

    private static ArmaOrder? ReadOrder(ModelFamily family, Section keys)
    {
        ArmaOrder? order = null;
        if (keys["order"] is { } plain)
            order = family == ModelFamily.PeriodicAr ? ReadPeriodicOrder(plain) : ReadArimaOrder(plain);
        if (keys["seasonal_order"] is { } seasonal)
            order = WithSeasonalOrder(order ?? new ArmaOrder(0, 0), seasonal);
        return order;
    }

    private static ArmaOrder? ReadPeriodicOrder(Field field) =>
        WholeNumbers(field, ArmaOrder.MaxLags) switch
        {
            [int p] when p > 0 => new ArmaOrder(p, 0),
            [int p, 0] when p > 0 => new ArmaOrder(p, 0),
            _ => Refuse(field, "one number above 0, such as 2"),
        };

    private static ArmaOrder? ReadArimaOrder(Field field) =>
        WholeNumbers(field, ArmaOrder.MaxLags) switch
        {
            [int p, int q] => new ArmaOrder(p, q),
            [int p, int d, int q] when d <= ArmaOrder.MaxDifferences => new ArmaOrder(p, q, d),
            _ => Refuse(field, $"P,Q such as 1,1, or P,D,Q with D up to {ArmaOrder.MaxDifferences}"),
        };

    private static ArmaOrder? WithSeasonalOrder(ArmaOrder order, Field field)
    {
        if (WholeNumbers(field, ArmaOrder.MaxSeasonalLags) is not [int p, int d, int q])
            return Refuse(field, "P,D,Q such as 0,1,1");
        return order with { SeasonalP = p, SeasonalD = d, SeasonalQ = q };
    }

    // A faulty one has been reported, and counts as 1 so that checking goes on.
    private static int[] WholeNumbers(Field field, int max) =>
        [.. field.OneOrMore().Select(item => (int)(item.Integer(0, max) ?? 1))];

    private static ArmaOrder? Refuse(Field field, string wanted)
    {
        field.Error($"\"{field.Name}\" is not an order of this model.", $"Give {wanted}.");
        return null;
    }
}
