using WaterSim.Documents.Fields;
using WaterSim.Ecosystem.Economies;
using WaterSim.Inflows.Reading;

namespace WaterSim.Ecosystem.Reading;

/// <summary>The keys of <c>kind: ecosystem</c>.</summary>
internal static class EcosystemSchemas
{
    private static readonly Schema Amount = new UnionSchema(Schema.Formula, new ListSchema(Schema.Formula));
    private static readonly KeySchema ReservoirCapacity = new(
        "capacity",
        Amount,
        "The most that it holds.",
        Required: true
    );
    private static readonly KeySchema ReservoirInitial = new(
        "initial",
        Amount,
        "What it starts with; full by default."
    );

    /// <summary>In the order of <see cref="DistributionRule"/>.</summary>
    public static string[] Distributions { get; } = ["shares", "capacity", "priority", "price"];

    public static ObjectSchema Factor { get; } =
        new(
            new KeySchema(
                "drift",
                Schema.Formula,
                "The yearly growth of the level's mean, compounded continuously; 0 by default."
            ),
            new KeySchema(
                "volatility",
                Schema.Formula,
                "The standard deviation of a year's shock to its logarithm; 0 by default."
            ),
            new KeySchema(
                "reversion",
                Schema.Formula,
                "The yearly rate at which shocks fade; 0, a geometric Brownian motion, by default."
            )
        );

    public static ObjectSchema Market { get; } =
        new([
            new KeySchema("intercept", Amount, "For linear demand: the price when nothing is sold."),
            new KeySchema(
                "slope",
                Amount,
                "For linear demand: how much the price falls with each unit sold in a step."
            ),
            new KeySchema(
                "elasticity",
                Amount,
                "For constant elasticity: the percentage by which sales fall when the price rises by 1%."
            ),
            new KeySchema("price", Amount, "For constant elasticity: a price."),
            new KeySchema("quantity", Amount, "For constant elasticity: what is bought in a step at that price."),
            new KeySchema(
                "max_price",
                Amount,
                "For constant elasticity: the price's ceiling; 10 times \"price\" by default."
            ),
            new KeySchema(
                "competition",
                new ChoiceSchema("cournot", "price-taking"),
                "Whether producers hold back to raise the price (cournot, the default)."
            ),
            new KeySchema(
                "renewables",
                Amount,
                "Supply from wind and sun, which costs nothing and is sold first; 0 by default."
            ),
            .. Factor.Keys,
        ]);

    public static ObjectSchema Investment { get; } =
        new(
            new KeySchema("unit_cost", Amount, "The cost of a unit of new capacity.", Required: true),
            new KeySchema("step", Amount, "Capacity is built in multiples of this.", Required: true),
            new KeySchema(
                "limit",
                Amount,
                "The most capacity that the producer may have, with what it is building.",
                Required: true
            ),
            new KeySchema(
                "threshold",
                Amount,
                "The yearly return above which it builds; the discount rate by default."
            ),
            new KeySchema("lead_time", Schema.Formula, "Years from paying to producing; one step by default."),
            new KeySchema(
                "averaging",
                Schema.Formula,
                "Years over which the return is averaged before it is believed; 0 by default."
            )
        );

    public static ObjectSchema ProducerReservoir { get; } =
        new(
            ReservoirCapacity,
            ReservoirInitial,
            new KeySchema(
                "release",
                Amount,
                "The share of the water in hand that may be used in a step, besides what would spill; 1 by default."
            )
        );

    public static ObjectSchema Producer { get; } =
        new(
            new KeySchema("market", Schema.Text, "Where it sells.", Required: true),
            new KeySchema("capacity", Amount, "The most that it can make in a step, at the start.", Required: true),
            new KeySchema("unit_cost", Amount, "The cost of a unit of output; 0 by default."),
            new KeySchema("water_per_unit", Amount, "The water that a unit of output uses; 0 by default."),
            new KeySchema("fixed_cost", Amount, "The cost of keeping a unit of capacity for a step; 0 by default."),
            new KeySchema("depreciation", Amount, "The share of capacity that wears out in a year; 0 by default."),
            new KeySchema(
                "inflow",
                Amount,
                "Water of its own, which does not pass through the authority; 0 by default."
            ),
            new KeySchema("storage", ProducerReservoir, "Its own reservoir."),
            new KeySchema("investment", Investment, "How it expands; it does not by default.")
        );

    public static ObjectSchema ReservedUse { get; } =
        new(
            new KeySchema("demand", Amount, "The water that it needs in a step.", Required: true),
            new KeySchema("deficit_cost", Amount, "What each unit that it lacks takes from welfare; 0 by default.")
        );

    public static ObjectSchema AuthorityReservoir { get; } =
        new(
            ReservoirCapacity,
            ReservoirInitial,
            new KeySchema(
                "release",
                Amount,
                "What the producers are offered in a step when there is plenty.",
                Required: true
            ),
            new KeySchema(
                "hedge",
                Amount,
                "Rationing begins when a full release would leave less than this share of the capacity; 0 by default."
            ),
            new KeySchema("evaporation", Amount, "The share of the storage lost in a step; 0 by default.")
        );

    public static ObjectSchema Authority { get; } =
        new(
            new KeySchema(
                "reserved",
                new MapSchema(new UnionSchema(Amount, ReservedUse)),
                "Uses that are met first, in this order, such as people and the environment."
            ),
            new KeySchema("storage", AuthorityReservoir, "The authority's reservoir."),
            new KeySchema(
                "distribution",
                new ChoiceSchema(Distributions),
                "How the rest is shared out. By default, by \"shares\" or \"priority\" if one is given, and else by capacity."
            ),
            new KeySchema("shares", new MapSchema(Amount), "Each producer's share. They add up to 1 at most."),
            new KeySchema("priority", new ListSchema(Schema.Text), "The producers, the most senior first."),
            new KeySchema("charge", Amount, "What producers pay for each unit of water that they use; 0 by default.")
        );

    public static ObjectSchema Water { get; } =
        new(new KeySchema("available", Amount, "The water that reaches the authority in a step.", Required: true));

    public static ObjectSchema Correlation { get; } =
        new(
            new KeySchema(
                "between",
                new ListSchema(Schema.Text),
                "Markets and factors; by default all of them, the markets first."
            ),
            new KeySchema(
                "matrix",
                new UnionSchema(Schema.Number, new ListSchema(new ListSchema(Schema.Number))),
                "Their shocks' correlations, or one number for every pair.",
                Required: true
            )
        );

    public static ObjectSchema Perpetuity { get; } =
        new(
            new KeySchema("growth", Schema.Formula, "The yearly growth of earnings after the last year; 0 by default.")
        );

    public static ObjectSchema Model { get; } =
        new(
            new KeySchema("step", new ChoiceSchema("year", "month"), "The length of a step.", Required: true),
            new KeySchema("years", Schema.Formula, "The length of a path; by default, that of a replayed record."),
            new KeySchema("discount_rate", Schema.Formula, "A year's interest, as a share.", Required: true),
            new KeySchema(
                "perpetuity",
                new UnionSchema(Schema.Flag, Perpetuity),
                "Whether the last year's earnings recur for ever; false by default."
            ),
            new KeySchema("unit", Schema.Text, "The unit of water, such as hm3."),
            new KeySchema(
                "currency",
                Schema.Text,
                "The unit of money, such as million EUR. It only labels the results."
            ),
            new KeySchema(
                "start",
                new UnionSchema(Schema.Text, Schema.Integer),
                "The first step's date, for a model with no inflows; 2001-01-01 by default."
            ),
            new KeySchema("inflows", InflowsReader.Keys, "The record or generator whose columns the formulas use."),
            new KeySchema("profiles", new MapSchema(Amount), "Names for 12 monthly values, January first."),
            new KeySchema("factors", new MapSchema(Factor), "Uncertain levels that start at 1, for formulas to use."),
            new KeySchema(
                "correlation",
                new UnionSchema(Schema.Number, Correlation),
                "Between the shocks of markets and factors; 0 by default."
            ),
            new KeySchema("water", Water, "What there is to share out.", Required: true),
            new KeySchema("authority", Authority, "How water is kept and shared out."),
            new KeySchema("markets", new MapSchema(Market), "The markets, by name.", Required: true),
            new KeySchema("producers", new MapSchema(Producer), "The producers, by name.", Required: true),
            new KeySchema(
                "objectives",
                new MapSchema(Schema.Formula),
                "More outputs, each a formula of outputs and parameters."
            )
        );

    public static string NameOf(DistributionRule rule) => Distributions[(int)rule];
}
