using WaterSim.Hydrology.Calendars;
using WaterSim.Studies.Documents;
using WaterSim.Studies.Inflows;

namespace WaterSim.Studies.Models.Networks;

/// <summary>
/// The keys of a network model. Static fields are set in the order written, so parts come before the whole.
/// </summary>
internal static class NetworkForms
{
    /// <summary>A formula, or a list with one for each month, week or day of the year.</summary>
    private static readonly Shape Value = new OneOf(Shape.Number, Shape.Text, new ListOf(Shape.Formula));

    private static readonly Key WatchKey = new(
        "watch",
        new MapOf(Value),
        "The reservoirs whose fill drives the rule, each with a weight.",
        Required: true
    );

    private static readonly Key[] Works =
    [
        new("capital_cost", Shape.Formula, "Paid once, at the start of the first year in service."),
        new("running_cost", Value, "Paid for each year in service."),
        new("from_year", Shape.Formula, "The first simulated year in service; 1 by default."),
    ];

    public static Form Licence { get; } =
        new(
            new Key("volume", Value, "What may be taken in a licence year.", Required: true),
            new Key("initial", Value, "What is left when the run begins; all of it by default."),
            new Key("reset_month", Shape.Integer, "The month in which it is renewed; 1 by default."),
            new Key("reset_day", Shape.Integer, "The day of that month; 1 by default.")
        );

    public static Form Geometry { get; } =
        new(
            new Key(
                "volume",
                new ListOf(Shape.Formula),
                "Storages, rising, up to the capacity or beyond.",
                Required: true
            ),
            new Key("level", new ListOf(Shape.Formula), "The water level at each, in metres."),
            new Key("area", new ListOf(Shape.Formula), "The surface area at each, in km2.")
        );

    public static Form Zone { get; } =
        new(
            new Key("up_to", Value, "The storage at the top of the zone: a rule curve.", Required: true),
            new Key("value", Value, "What each unit kept in the zone is worth."),
            new Key("priority", Shape.Integer, "Fills the zone ahead of uses with higher numbers, whatever the costs.")
        );

    public static Form Hedging { get; } =
        new(
            WatchKey,
            new Key(
                "start_below",
                Value,
                "The fill below which supply is cut back in a straight line.",
                Required: true
            ),
            new Key(
                "least_supply",
                Value,
                "The share of the demand allowed when the reservoirs are empty; 0 by default."
            )
        );

    public static Form Stage { get; } =
        new(
            new Key("below", Value, "The fill at or below which the stage applies.", Required: true),
            new Key("supply", Value, "The share of the demand that is then allowed.", Required: true)
        );

    public static Form Restrictions { get; } =
        new(WatchKey, new Key("stages", new ListOf(Stage), "Each stage's trigger and supply.", Required: true));

    public static Form ReturnFlow { get; } =
        new(
            new Key("to", Shape.Text, "The node that the water comes back to.", Required: true),
            new Key("share", Value, "The share of deliveries that comes back.", Required: true),
            new Key("travel_time", Shape.Integer, "The steps that it takes; 1 by default, and at least 1.")
        );

    public static Form DeficitTier { get; } =
        new(
            new Key("up_to", Value, "The share of the demand lacking at which the tier ends.", Required: true),
            new Key("cost", Value, "The cost of each unit of deficit in the tier.", Required: true)
        );

    public static Form BenefitTier { get; } =
        new(
            new Key("up_to", Value, "The share of the demand met at which the tier ends.", Required: true),
            new Key("benefit", Value, "What each unit delivered in the tier earns.", Required: true)
        );

    public static Form DemandClass { get; } =
        new(
            new Key("deficit_cost", Value, "The cost of each unit of unprogrammed deficit."),
            new Key(
                "programmed_share",
                Value,
                "The share of the demand that may be lacking at the lower, programmed cost; 0 by default."
            ),
            new Key("programmed_cost", Value, "The cost of each unit of programmed deficit; 0 by default."),
            new Key(
                "deficit_curve",
                new ListOf(DeficitTier),
                "Tiers of deficit at rising costs, in place of deficit_cost."
            ),
            new Key("benefit", Value, "What each unit delivered earns; 0 by default."),
            new Key(
                "benefit_curve",
                new ListOf(BenefitTier),
                "Tiers of delivery at falling benefits, in place of benefit."
            ),
            new Key(
                "priority",
                Shape.Integer,
                "Served ahead of higher numbers and of uses with none, whatever the costs. 1 is first."
            ),
            new Key("growth", Shape.Formula, "The share by which the demand grows each year after the first."),
            new Key(
                "shortage_slices",
                Shape.Integer,
                "Shares a shortage among equal demands, to within 1 part in this many."
            ),
            new Key("hedging", Hedging, "Cuts supply gradually as reservoirs fall."),
            new Key("restrictions", Restrictions, "Cuts supply in stages as reservoirs fall."),
            new Key("return_flow", ReturnFlow, "Sends a share of deliveries back to the network.")
        );

    public static Form Pump { get; } =
        new(
            WatchKey,
            new Key("start_below", Value, "The fill at or below which it starts.", Required: true),
            new Key("stop_above", Value, "The fill above which it stops; start_below by default."),
            new Key("start_cost", Value, "The cost of each start; 0 by default."),
            new Key(
                "idle_cost",
                Value,
                "Steers water through it: charged on unused capacity while it runs, but never reported."
            )
        );

    public static Form Hydropower { get; } =
        new(
            new Key("head", Value, "The fall in metres, such as dam.level - 120.", Required: true),
            new Key("efficiency", Value, "From 0 to 1; 0.9 by default."),
            new Key("minimum_head", Value, "Below this head it makes nothing; 0 by default."),
            new Key("max_power", Value, "In MW; unlimited by default."),
            new Key("energy_value", Value, "What each MWh earns; 0 by default."),
            new Key("firm_power", Value, "The mean power promised in every step, in MW."),
            new Key("firm_energy_cost", Value, "The cost of each MWh short of that promise; 0 by default.")
        );

    public static Form Link { get; } =
        new([
            new("from", Shape.Text, "The node that water leaves.", Required: true),
            new("to", Shape.Text, "The node that it reaches.", Required: true),
            new("name", Shape.Text, "FROM_to_TO by default."),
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
                Shape.Integer,
                "Meets the minimum ahead of uses with higher numbers, whatever the costs."
            ),
            new("loss", Value, "The share of the flow that is lost on the way."),
            new("travel_time", Shape.Integer, "The steps that water takes to arrive; 0 by default."),
            new("initial_flow", Value, "The flow in each step before the run began; 0 by default."),
            new("pump", Pump, "Opens and shuts the link by the fill of reservoirs."),
            new("hydropower", Hydropower, "Makes energy from the flow."),
            new("licence", Licence, "Limits the flow in a year."),
            .. Works,
        ]);

    public static IReadOnlyDictionary<string, Form> Nodes { get; } =
        new Dictionary<string, Form>([
            NodeForm("inflow", new Key("flow", Value, "The volume that enters in each step.", Required: true)),
            NodeForm(
                "source",
                [
                    new("limit", Value, "The most that may be drawn in a step; unlimited by default."),
                    new("cost", Value, "The cost of each unit drawn; 0 by default."),
                    new("licence", Licence, "Limits what is drawn in a year."),
                    .. Works,
                ]
            ),
            NodeForm("junction"),
            NodeForm(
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
                    new("priority", Shape.Integer, "Fills it ahead of uses with higher numbers, whatever the costs."),
                    new(
                        "zones",
                        new ListOf(Zone),
                        "Zones from the bottom up, each with its own value. Above the last, value applies."
                    ),
                    new("dead_storage", Value, "The storage that can never be released; 0 by default."),
                    new("flood_space", Value, "The volume at the top that is kept empty; 0 by default."),
                    new("flood_cost", Value, "Lets water into the flood space, at this cost a unit in each step."),
                    new("geometry", Geometry, "Its level and area at each storage."),
                    new("evaporation_depth", Value, "Evaporation from its surface, in mm a step."),
                    new("rain_depth", Value, "Rain on its surface, in mm a step."),
                    .. Works,
                ]
            ),
            NodeForm(
                "demand",
                [
                    new("demand", Value, "The volume wanted in each step.", Required: true),
                    new(
                        "class",
                        Shape.Text,
                        "One of the model's classes, which gives the keys that this node leaves out."
                    ),
                    .. DemandClass.Keys,
                    .. Works,
                ]
            ),
            NodeForm("outlet", new Key("cost", Value, "The cost of each unit spilled; 0 by default.")),
        ]);

    public static Form TableRule { get; } =
        new(
            new Key("by", Value, "The formula to look up.", Required: true),
            new Key(
                "table",
                new ListOf(new ListOf(Shape.Formula)),
                "Rows of [x, y] with x rising. Straight lines join them.",
                Required: true
            )
        );

    public static Form Economics { get; } =
        new(
            new Key("discount_rate", Shape.Formula, "A year, such as 0.05.", Required: true),
            new Key(
                "horizon",
                Shape.Integer,
                "The years over which costs and benefits count; the model's years by default."
            ),
            new Key(
                "discounting",
                new Choice("auto", "mean-year", "year-by-year"),
                "By default, year by year if anything changes with the years."
            )
        );

    public static Form Model { get; } =
        new(
            new Key(
                "step",
                new Choice([.. TimeSteps.Names]),
                "The time step: year, month, week or day.",
                Required: true
            ),
            new Key("days_per_step", Shape.Integer, "With step: day, takes this many days at a time; 1 by default."),
            new Key(
                "years",
                Shape.Formula,
                "The observed years of a replication. A replayed record gives all that it has by default."
            ),
            new Key("steps", Shape.Formula, "The observed steps of a replication, in place of years."),
            new Key("warmup_years", Shape.Formula, "Years simulated and discarded first; 0 by default."),
            new Key("start", Shape.Text, "The first day, for a model with no inflows; 2001-01-01 by default."),
            new Key("unit", Shape.Text, "The unit of every volume, such as hm3."),
            new Key("currency", Shape.Text, "The unit of all money, such as million EUR. It only labels the results."),
            new Key("inflows", InflowsReader.Shape, "The record or generator whose columns the formulas use."),
            new Key(
                "profiles",
                new MapOf(new ListOf(Shape.Formula)),
                "Named lists of 12 monthly values, January first; or of 52, 365 or 366."
            ),
            new Key(
                "rules",
                new MapOf(new OneOf(Shape.Number, Shape.Text, new ListOf(Shape.Formula), TableRule)),
                "Named formulas and tables, worked out in each step."
            ),
            new Key("classes", new MapOf(DemandClass), "Named sets of keys that demands share."),
            new Key("nodes", new MapOf(new OneOf([.. Nodes.Values])), "The network's nodes by name.", Required: true),
            new Key("links", new ListOf(Link), "The ways between them."),
            new Key("annual_cost", Value, "A cost for each year, whatever the flows; 0 by default."),
            new Key("economics", Economics, "Adds present values to the outputs."),
            new Key(
                "cvar_level",
                Shape.Number,
                "A CVaR is the mean of the years beyond this quantile; 0.95 by default."
            ),
            new Key("outputs", new ListOf(Shape.Text), "More outputs to report, such as town.resilience."),
            new Key("objectives", new MapOf(Shape.Formula), "Named formulas of the outputs, which become outputs too.")
        );

    private static KeyValuePair<string, Form> NodeForm(string type, params Key[] keys) =>
        new(type, new Form([new("type", new Choice(type), "The type of node.", Required: true), .. keys]));
}
