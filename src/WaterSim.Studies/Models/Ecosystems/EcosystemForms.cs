using WaterSim.Studies.Documents;
using WaterSim.Studies.Inflows;

namespace WaterSim.Studies.Models.Ecosystems;

/// <summary>The keys of <c>kind: ecosystem</c>.</summary>
internal static class EcosystemForms
{
    private static readonly Shape Amount = new OneOf(Shape.Formula, new ListOf(Shape.Formula));

    public static string[] Distributions { get; } = ["shares", "capacity", "priority", "price"];

    public static Form Factor { get; } =
        new(
            new Key(
                "drift",
                Shape.Formula,
                "The yearly growth of the level's mean, compounded continuously; 0 by default."
            ),
            new Key(
                "volatility",
                Shape.Formula,
                "The standard deviation of a year's shock to its logarithm; 0 by default."
            ),
            new Key(
                "reversion",
                Shape.Formula,
                "The yearly rate at which shocks fade; 0, a geometric Brownian motion, by default."
            )
        );

    public static Form Market { get; } =
        new([
            new Key("intercept", Amount, "For linear demand: the price when nothing is sold."),
            new Key("slope", Amount, "For linear demand: how much the price falls with each unit sold in a step."),
            new Key(
                "elasticity",
                Amount,
                "For constant elasticity: the percentage by which sales fall when the price rises by 1%."
            ),
            new Key("price", Amount, "For constant elasticity: a price."),
            new Key("quantity", Amount, "For constant elasticity: what is bought in a step at that price."),
            new Key(
                "max_price",
                Amount,
                "For constant elasticity: the price's ceiling; 10 times \"price\" by default."
            ),
            new Key(
                "competition",
                new Choice("cournot", "price-taking"),
                "Whether producers hold back to raise the price (cournot, the default)."
            ),
            new Key(
                "renewables",
                Amount,
                "Supply from wind and sun, which costs nothing and is sold first; 0 by default."
            ),
            .. Factor.Keys,
        ]);

    public static Form Investment { get; } =
        new(
            new Key("unit_cost", Amount, "The cost of a unit of new capacity.", Required: true),
            new Key("step", Amount, "Capacity is built in multiples of this.", Required: true),
            new Key(
                "limit",
                Amount,
                "The most capacity that the producer may have, with what it is building.",
                Required: true
            ),
            new Key("threshold", Amount, "The yearly return above which it builds; the discount rate by default."),
            new Key("lead_time", Shape.Formula, "Years from paying to producing; one step by default."),
            new Key(
                "averaging",
                Shape.Formula,
                "Years over which the return is averaged before it is believed; 0 by default."
            )
        );

    public static Form Pond { get; } =
        new(
            new Key("capacity", Amount, "The most that it holds.", Required: true),
            new Key("initial", Amount, "What it starts with; full by default."),
            new Key(
                "release",
                Amount,
                "The share of the water in hand that may be used in a step, besides what would spill; 1 by default."
            )
        );

    public static Form Producer { get; } =
        new(
            new Key("market", Shape.Text, "Where it sells.", Required: true),
            new Key("capacity", Amount, "The most that it can make in a step, at the start.", Required: true),
            new Key("unit_cost", Amount, "The cost of a unit of output; 0 by default."),
            new Key("water_per_unit", Amount, "The water that a unit of output uses; 0 by default."),
            new Key("fixed_cost", Amount, "The cost of keeping a unit of capacity for a step; 0 by default."),
            new Key("depreciation", Amount, "The share of capacity that wears out in a year; 0 by default."),
            new Key("inflow", Amount, "Water of its own, which does not pass through the authority; 0 by default."),
            new Key("storage", Pond, "Its own reservoir."),
            new Key("investment", Investment, "How it expands; it does not by default.")
        );

    public static Form Use { get; } =
        new(
            new Key("demand", Amount, "The water that it needs in a step.", Required: true),
            new Key("deficit_cost", Amount, "What each unit that it lacks takes from welfare; 0 by default.")
        );

    public static Form Reservoir { get; } =
        new(
            Pond.Keys[0],
            Pond.Keys[1],
            new Key(
                "release",
                Amount,
                "What the producers are offered in a step when there is plenty.",
                Required: true
            ),
            new Key(
                "hedge",
                Amount,
                "Rationing begins when a full release would leave less than this share of the capacity; 0 by default."
            ),
            new Key("evaporation", Amount, "The share of the storage lost in a step; 0 by default.")
        );

    public static Form Authority { get; } =
        new(
            new Key(
                "reserved",
                new MapOf(new OneOf(Amount, Use)),
                "Uses that are met first, in this order, such as people and the environment."
            ),
            new Key("storage", Reservoir, "The authority's reservoir."),
            new Key(
                "distribution",
                new Choice(Distributions),
                "How the rest is shared out. By default, by \"shares\" or \"priority\" if one is given, and else by capacity."
            ),
            new Key("shares", new MapOf(Amount), "Each producer's share. They add up to 1 at most."),
            new Key("priority", new ListOf(Shape.Text), "The producers, the most senior first."),
            new Key("charge", Amount, "What producers pay for each unit of water that they use; 0 by default.")
        );

    public static Form Water { get; } =
        new(new Key("available", Amount, "The water that reaches the authority in a step.", Required: true));

    public static Form Correlation { get; } =
        new(
            new Key(
                "between",
                new ListOf(Shape.Text),
                "Markets and factors; by default all of them, the markets first."
            ),
            new Key(
                "matrix",
                new OneOf(Shape.Number, new ListOf(new ListOf(Shape.Number))),
                "Their shocks' correlations, or one number for every pair.",
                Required: true
            )
        );

    public static Form Perpetuity { get; } =
        new(new Key("growth", Shape.Formula, "The yearly growth of earnings after the last year; 0 by default."));

    public static Form Model { get; } =
        new(
            new Key("step", new Choice("year", "month"), "The length of a step.", Required: true),
            new Key("years", Shape.Formula, "The length of a path; by default, that of a replayed record."),
            new Key("discount_rate", Shape.Formula, "A year's interest, as a share.", Required: true),
            new Key(
                "perpetuity",
                new OneOf(Shape.Flag, Perpetuity),
                "Whether the last year's earnings recur for ever; false by default."
            ),
            new Key("unit", Shape.Text, "The unit of water, such as hm3."),
            new Key("currency", Shape.Text, "The unit of money, such as million EUR. It only labels the results."),
            new Key(
                "start",
                new OneOf(Shape.Text, Shape.Integer),
                "The first step's date, for a model with no inflows; 2001-01-01 by default."
            ),
            new Key("inflows", InflowsReader.Shape, "The record or generator whose columns the formulas use."),
            new Key("profiles", new MapOf(Amount), "Names for 12 monthly values, January first."),
            new Key("factors", new MapOf(Factor), "Uncertain levels that start at 1, for formulas to use."),
            new Key(
                "correlation",
                new OneOf(Shape.Number, Correlation),
                "Between the shocks of markets and factors; 0 by default."
            ),
            new Key("water", Water, "What there is to share out.", Required: true),
            new Key("authority", Authority, "How water is kept and shared out."),
            new Key("markets", new MapOf(Market), "The markets, by name.", Required: true),
            new Key("producers", new MapOf(Producer), "The producers, by name.", Required: true),
            new Key("objectives", new MapOf(Shape.Formula), "More outputs, each a formula of outputs and parameters.")
        );
}
