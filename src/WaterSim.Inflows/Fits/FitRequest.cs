using WaterSim.Documents.Fields;
using WaterSim.Hydrology.Fitting;
using WaterSim.Hydrology.Models;
using WaterSim.Inflows.Reading;

namespace WaterSim.Inflows.Fits;

/// <summary>Reads the keys of <see cref="InflowsSchemas.Fitting"/>.</summary>
internal static class FitRequest
{
    private const int LongestBlock = 100_000;

    /// <summary>With <c>auto</c>, a key that belongs to some kind of model chooses that kind.</summary>
    public static FitOptions Read(ModelFamily family, Section keys)
    {
        var given = InflowsSchemas.Fitting.Keys.Select(key => keys[key.Name]).OfType<Field>().ToList();
        if (family == ModelFamily.Auto)
        {
            family = (
                (ModelFamily[])
                    [ModelFamily.Auto, ModelFamily.Arma, ModelFamily.BlockBootstrap, ModelFamily.NearestNeighbour]
            ).FirstOrDefault(
                candidate => given.TrueForAll(field => KeysOf(candidate).Contains(field.Name)),
                ModelFamily.Arma
            );
        }

        foreach (var field in given.Where(field => !KeysOf(family).Contains(field.Name)))
            field.Error(
                $"\"{field.Name}\" has no meaning for the {FitOptions.FamilyNames[(int)family]} model.",
                "Remove it, or choose another kind of model."
            );

        var options = new FitOptions(family)
        {
            Order = Order(family, keys),
            Transform = keys["transform"]?.Choice<TransformKind>(Transform.Names),
            Lambda = keys["lambda"]?.Number(atLeast: -2, atMost: 3),
            Criterion = keys["criterion"]?.Choice<Criterion>(["aic", "bic"]) ?? Criterion.Aic,
            Innovations = keys["innovations"]?.Choice<InnovationKind>(Innovations.Names) ?? InnovationKind.Normal,
            Deseasonalise = keys["deseasonalise"]?.Flag(),
            Block = (int?)keys["block"]?.Integer(1, LongestBlock),
            Neighbours = (int?)keys["neighbours"]?.Integer(1, LongestBlock),
        };
        if (options is { Lambda: not null, Transform: TransformKind.None or TransformKind.Log })
            keys["lambda"]!.Error("\"lambda\" goes with the box-cox transform.", "Remove it, or choose box-cox.");
        return options;
    }

    private static string[] KeysOf(ModelFamily family) =>
        family switch
        {
            ModelFamily.Auto => ["criterion"],
            ModelFamily.Arma =>
            [
                "order",
                "seasonal_order",
                "transform",
                "lambda",
                "criterion",
                "innovations",
                "deseasonalise",
            ],
            ModelFamily.PeriodicAr => ["order", "transform", "lambda", "criterion", "innovations"],
            ModelFamily.ThomasFiering => ["transform", "lambda", "innovations"],
            ModelFamily.Fgn => ["transform", "lambda", "deseasonalise"],
            ModelFamily.BlockBootstrap => ["block"],
            ModelFamily.NearestNeighbour => ["block", "neighbours"],
            _ => [],
        };

    private static ArmaOrder? Order(ModelFamily family, Section keys)
    {
        static int[]? Numbers(Field? field, int most) =>
            field?.OneOrMore().Select(item => (int)(item.Integer(0, most) ?? 1)).ToArray();

        var order = (family, Numbers(keys["order"], ArmaOrder.MaxLags)) switch
        {
            (_, null) => null,
            (ModelFamily.PeriodicAr, [> 0 and var p, .. var rest]) when rest is [] or [0] => new ArmaOrder(p, 0),
            (ModelFamily.PeriodicAr, _) => Refuse("order", "one number above 0, such as 2"),
            (_, [var p, var q]) => new ArmaOrder(p, q),
            (_, [var p, <= ArmaOrder.MaxDifferences and var d, var q]) => new ArmaOrder(p, q, d),
            _ => Refuse("order", $"P,Q such as 1,1, or P,D,Q with D up to {ArmaOrder.MaxDifferences}"),
        };
        return Numbers(keys["seasonal_order"], ArmaOrder.MaxSeasonalLags) switch
        {
            null => order,
            [var p, var d, var q] => (order ?? new ArmaOrder(0, 0)) with
            {
                SeasonalP = p,
                SeasonalD = d,
                SeasonalQ = q,
            },
            _ => Refuse("seasonal_order", "P,D,Q such as 0,1,1"),
        };

        ArmaOrder? Refuse(string key, string wanted)
        {
            keys[key]!.Error($"\"{key}\" is not an order of this model.", $"Give {wanted}.");
            return null;
        }
    }
}
