using WaterSim.Documents.Fields;
using WaterSim.Hydrology.Calendars;
using WaterSim.Inflows.Reading;

namespace WaterSim.Network.Reading;

/// <summary>
/// The keys of a network model. Static fields are set in the order written, so parts come before the whole.
/// </summary>
internal static class NetworkSchemas
{
    /// <summary>A formula, or a list with one for each month, week or day of the year.</summary>
    private static readonly Schema Value = new UnionSchema(Schema.Number, Schema.Text, new ListSchema(Schema.Formula));

    private static readonly KeySchema Watch = new(
        "watch",
        new MapSchema(Value),
        "The reservoirs whose fill drives the rule, each with a weight.",
        Required: true
    );

    private static readonly KeySchema[] ProjectKeys =
    [
        new("capital_cost", Schema.Formula, "Paid once, at the start of the first year in service."),
        new("running_cost", Value, "Paid for each year in service."),
        new("from_year", Schema.Formula, "The first simulated year in service; 1 by default."),
    ];

    public static ObjectSchema Licence { get; } =
        new(
            new KeySchema("volume", Value, "What may be taken in a licence year.", Required: true),
            new KeySchema("initial", Value, "What is left when the run begins; all of it by default."),
            new KeySchema("reset_month", Schema.Integer, "The month in which it is renewed; 1 by default."),
            new KeySchema("reset_day", Schema.Integer, "The day of that month; 1 by default.")
        );

    public static ObjectSchema Geometry { get; } =
        new(
            new KeySchema(
                "volume",
                new ListSchema(Schema.Formula),
                "Storages, rising, up to the capacity or beyond.",
                Required: true
            ),
            new KeySchema("level", new ListSchema(Schema.Formula), "The water level at each, in metres."),
            new KeySchema("area", new ListSchema(Schema.Formula), "The surface area at each, in km2.")
        );

    public static ObjectSchema Zone { get; } =
        new(
            new KeySchema("up_to", Value, "The storage at the top of the zone: a rule curve.", Required: true),
            new KeySchema("value", Value, "What each unit kept in the zone is worth."),
            new KeySchema(
                "priority",
                Schema.Integer,
                "Fills the zone ahead of uses with higher numbers, whatever the costs."
            )
        );

    public static ObjectSchema Hedging { get; } =
        new(
            Watch,
            new KeySchema(
                "start_below",
                Value,
                "The fill below which supply is cut back in a straight line.",
                Required: true
            ),
            new KeySchema(
                "least_supply",
                Value,
                "The share of the demand allowed when the reservoirs are empty; 0 by default."
            )
        );

    public static ObjectSchema Stage { get; } =
        new(
            new KeySchema("below", Value, "The fill at or below which the stage applies.", Required: true),
            new KeySchema("supply", Value, "The share of the demand that is then allowed.", Required: true)
        );

    public static ObjectSchema Restrictions { get; } =
        new(Watch, new KeySchema("stages", new ListSchema(Stage), "Each stage's trigger and supply.", Required: true));

    public static ObjectSchema ReturnFlow { get; } =
        new(
            new KeySchema("to", Schema.Text, "The node that the water comes back to.", Required: true),
            new KeySchema("share", Value, "The share of deliveries that comes back.", Required: true),
            new KeySchema("travel_time", Schema.Integer, "The steps that it takes; 1 by default, and at least 1.")
        );

    public static ObjectSchema DeficitTier { get; } =
        new(
            new KeySchema("up_to", Value, "The share of the demand lacking at which the tier ends.", Required: true),
            new KeySchema("cost", Value, "The cost of each unit of deficit in the tier.", Required: true)
        );

    public static ObjectSchema BenefitTier { get; } =
        new(
            new KeySchema("up_to", Value, "The share of the demand met at which the tier ends.", Required: true),
            new KeySchema("benefit", Value, "What each unit delivered in the tier earns.", Required: true)
        );

    public static ObjectSchema DemandClass { get; } =
        new(
            new KeySchema("deficit_cost", Value, "The cost of each unit of unprogrammed deficit."),
            new KeySchema(
                "programmed_share",
                Value,
                "The share of the demand that may be lacking at the lower, programmed cost; 0 by default."
            ),
            new KeySchema("programmed_cost", Value, "The cost of each unit of programmed deficit; 0 by default."),
            new KeySchema(
                "deficit_curve",
                new ListSchema(DeficitTier),
                "Tiers of deficit at rising costs, in place of deficit_cost."
            ),
            new KeySchema("benefit", Value, "What each unit delivered earns; 0 by default."),
            new KeySchema(
                "benefit_curve",
                new ListSchema(BenefitTier),
                "Tiers of delivery at falling benefits, in place of benefit."
            ),
            new KeySchema(
                "priority",
                Schema.Integer,
                "Served ahead of higher numbers and of uses with none, whatever the costs. 1 is first."
            ),
            new KeySchema("growth", Schema.Formula, "The share by which the demand grows each year after the first."),
            new KeySchema(
                "shortage_slices",
                Schema.Integer,
                "Shares a shortage among equal demands, to within 1 part in this many."
            ),
            new KeySchema("hedging", Hedging, "Cuts supply gradually as reservoirs fall."),
            new KeySchema("restrictions", Restrictions, "Cuts supply in stages as reservoirs fall."),
            new KeySchema("return_flow", ReturnFlow, "Sends a share of deliveries back to the network.")
        );

    public static ObjectSchema Pump { get; } =
        new(
            Watch,
            new KeySchema("start_below", Value, "The fill at or below which it starts.", Required: true),
            new KeySchema("stop_above", Value, "The fill above which it stops; start_below by default."),
            new KeySchema("start_cost", Value, "The cost of each start; 0 by default."),
            new KeySchema(
                "idle_cost",
                Value,
                "Steers water through it: charged on unused capacity while it runs, but never reported."
            )
        );

    public static ObjectSchema Hydropower { get; } =
        new(
            new KeySchema("head", Value, "The fall in metres, such as dam.level - 120.", Required: true),
            new KeySchema("efficiency", Value, "From 0 to 1; 0.9 by default."),
            new KeySchema("minimum_head", Value, "Below this head it makes nothing; 0 by default."),
            new KeySchema("max_power", Value, "In MW; unlimited by default."),
            new KeySchema("energy_value", Value, "What each MWh earns; 0 by default."),
            new KeySchema("firm_power", Value, "The mean power promised in every step, in MW."),
            new KeySchema("firm_energy_cost", Value, "The cost of each MWh short of that promise; 0 by default.")
        );

    public static ObjectSchema Link { get; } =
        new([
            new("from", Schema.Text, "The node that water leaves.", Required: true),
            new("to", Schema.Text, "The node that it reaches.", Required: true),
            new("name", Schema.Text, "FROM_to_TO by default."),
            new("capacity", Value, "The most that may enter in a step; unlimited by default."),
            new("cost", Value, "The cost of each unit that enters; 0 by default."),
            new("minimum_flow", Value, "The least that should enter in a step."),
            new(
                "minimum_flow_cost",
                Value,
                "The cost of each unit short of the minimum. With no cost or priority, it must be met."
            ),
            new(
                "minimum_flow_priority",
                Schema.Integer,
                "Meets the minimum ahead of uses with higher numbers, whatever the costs."
            ),
            new("loss", Value, "The share of the flow that is lost on the way."),
            new("travel_time", Schema.Integer, "The steps that water takes to arrive; 0 by default."),
            new("initial_flow", Value, "The flow in each step before the run began; 0 by default."),
            new("pump", Pump, "Opens and shuts the link by the fill of reservoirs."),
            new("hydropower", Hydropower, "Makes energy from the flow."),
            new("licence", Licence, "Limits the flow in a year."),
            .. ProjectKeys,
        ]);

    public static IReadOnlyDictionary<string, ObjectSchema> Nodes { get; } =
        new Dictionary<string, ObjectSchema>([
            NodeType("inflow", new KeySchema("flow", Value, "The volume that enters in each step.", Required: true)),
            NodeType(
                "source",
                [
                    new("limit", Value, "The most that may be drawn in a step; unlimited by default."),
                    new("cost", Value, "The cost of each unit drawn; 0 by default."),
                    new("licence", Licence, "Limits what is drawn in a year."),
                    .. ProjectKeys,
                ]
            ),
            NodeType("junction"),
            NodeType(
                "reservoir",
                [
                    new("capacity", Value, "The most that it holds.", Required: true),
                    new("initial", Value, "What it holds when the run begins; full by default."),
                    new("evaporation", Value, "The share of the storage lost in each step; 0 by default."),
                    new("minimum", Value, "The storage below which minimum_cost is charged; 0 by default."),
                    new(
                        "minimum_cost",
                        Value,
                        "The cost of each unit below the minimum at the end of a step; 0 by default."
                    ),
                    new(
                        "value",
                        Value,
                        "Steers water into storage: the worth of each unit kept, never reported. 0 by default."
                    ),
                    new("priority", Schema.Integer, "Fills it ahead of uses with higher numbers, whatever the costs."),
                    new(
                        "zones",
                        new ListSchema(Zone),
                        "Zones from the bottom up, each with its own value. Above the last, value applies."
                    ),
                    new("dead_storage", Value, "The storage that can never be released; 0 by default."),
                    new("flood_space", Value, "The volume at the top that is kept empty; 0 by default."),
                    new("flood_cost", Value, "Lets water into the flood space, at this cost a unit in each step."),
                    new("geometry", Geometry, "Its level and area at each storage."),
                    new("evaporation_depth", Value, "Evaporation from its surface, in mm a step."),
                    new("rain_depth", Value, "Rain on its surface, in mm a step."),
                    .. ProjectKeys,
                ]
            ),
            NodeType(
                "demand",
                [
                    new("demand", Value, "The volume wanted in each step.", Required: true),
                    new(
                        "class",
                        Schema.Text,
                        "One of the model's classes, which gives the keys that this node leaves out."
                    ),
                    .. DemandClass.Keys,
                    .. ProjectKeys,
                ]
            ),
            NodeType("outlet", new KeySchema("cost", Value, "The cost of each unit spilled; 0 by default.")),
        ]);

    public static ObjectSchema TableRule { get; } =
        new(
            new KeySchema("by", Value, "The formula to look up.", Required: true),
            new KeySchema(
                "table",
                new ListSchema(new ListSchema(Schema.Formula)),
                "Rows of [x, y] with x rising. Straight lines join them.",
                Required: true
            )
        );

    public static ObjectSchema Economics { get; } =
        new(
            new KeySchema("discount_rate", Schema.Formula, "A year, such as 0.05.", Required: true),
            new KeySchema(
                "horizon",
                Schema.Integer,
                "The years over which costs and benefits count; the model's years by default."
            ),
            new KeySchema(
                "discounting",
                new ChoiceSchema("auto", "mean-year", "year-by-year"),
                "By default, year by year if anything changes with the years."
            )
        );

    public static ObjectSchema Model { get; } =
        new(
            new KeySchema(
                "step",
                new ChoiceSchema([.. TimeSteps.Names]),
                "The time step: year, month, week or day.",
                Required: true
            ),
            new KeySchema(
                "days_per_step",
                Schema.Integer,
                "With step: day, takes this many days at a time; 1 by default."
            ),
            new KeySchema(
                "years",
                Schema.Formula,
                "The observed years of a replication. A replayed record gives all that it has by default."
            ),
            new KeySchema("steps", Schema.Formula, "The observed steps of a replication, in place of years."),
            new KeySchema("warmup_years", Schema.Formula, "Years simulated and discarded first; 0 by default."),
            new KeySchema("start", Schema.Text, "The first day, for a model with no inflows; 2001-01-01 by default."),
            new KeySchema("unit", Schema.Text, "The unit of every volume, such as hm3."),
            new KeySchema(
                "currency",
                Schema.Text,
                "The unit of all money, such as million EUR. It only labels the results."
            ),
            new KeySchema("inflows", InflowsReader.Keys, "The record or generator whose columns the formulas use."),
            new KeySchema(
                "profiles",
                new MapSchema(new ListSchema(Schema.Formula)),
                "Named lists of 12 monthly values, January first; or of 52, 365 or 366."
            ),
            new KeySchema(
                "rules",
                new MapSchema(new UnionSchema(Schema.Number, Schema.Text, new ListSchema(Schema.Formula), TableRule)),
                "Named formulas and tables, worked out in each step."
            ),
            new KeySchema("classes", new MapSchema(DemandClass), "Named sets of keys that demands share."),
            new KeySchema(
                "nodes",
                new MapSchema(new UnionSchema([.. Nodes.Values])),
                "The network's nodes by name.",
                Required: true
            ),
            new KeySchema("links", new ListSchema(Link), "The ways between them."),
            new KeySchema("annual_cost", Value, "A cost for each year, whatever the flows; 0 by default."),
            new KeySchema("economics", Economics, "Adds present values to the outputs."),
            new KeySchema(
                "cvar_level",
                Schema.Number,
                "A CVaR is the mean of the years beyond this quantile; 0.95 by default."
            ),
            new KeySchema("outputs", new ListSchema(Schema.Text), "More outputs to report, such as town.resilience."),
            new KeySchema(
                "objectives",
                new MapSchema(Schema.Formula),
                "Named formulas of the outputs, which become outputs too."
            )
        );

    private static KeyValuePair<string, ObjectSchema> NodeType(string type, params KeySchema[] keys) =>
        new(
            type,
            new ObjectSchema([new("type", new ChoiceSchema(type), "The type of node.", Required: true), .. keys])
        );
}
