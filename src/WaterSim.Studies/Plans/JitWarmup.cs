using WaterSim.Studies.Results;

namespace WaterSim.Studies.Plans;

/// <summary>
/// Most of a short command's time goes to loading and compiling code, one part after another. So a spare core answers a
/// toy study, and the later parts are ready by the time that the real study needs them.
/// </summary>
internal static class JitWarmup
{
    public const string Study = """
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

    /// <param name="use">Does with the toy's result what will be done with the real one, and writes nothing.</param>
    public static void Start(Action<StudyResult> use)
    {
        if (Environment.ProcessorCount > 1)
            _ = Task.Factory.StartNew(
                () => use(StudyReader.Parse(Study).Answer()),
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
    }
}
