namespace WaterSim.Network.Starters;

/// <summary>The smallest study that uses the code that most real ones do.</summary>
internal static class ToyStudy
{
    public const string Text = """
        model:
          kind: network
          step: year
          years: 5
          inflows: {generator: {kind: arma, sites: {flow: {mean: 10, noise_sd: 1, ar: [0.5]}}}}
          parameters: {size: 1}
          nodes:
            river: {type: inflow, flow: flow}
            lake: {type: reservoir, capacity: 2 * size, value: 1}
            town: {type: demand, demand: 10, deficit_cost: 9}
            sea: {type: outlet}
          links: [{from: river, to: lake}, {from: lake, to: town}, {from: lake, to: sea}]
        alternatives: {small: {size: 1}, large: {size: 2}}
        select: {minimize: cost, indifference: 9}
        """;
}
