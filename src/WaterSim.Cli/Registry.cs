using WaterSim.BlackBox.Commands;
using WaterSim.BlackBox.Gaussian;
using WaterSim.BlackBox.Plugins;
using WaterSim.Ecosystem.Forecasting;
using WaterSim.Ecosystem.Reading;
using WaterSim.Network.Reading;
using WaterSim.Questions.Compare;
using WaterSim.Questions.Equilibria;
using WaterSim.Questions.Estimation;
using WaterSim.Questions.Frontiers;
using WaterSim.Questions.Optimise;
using WaterSim.Questions.Search;
using WaterSim.Questions.Select;
using WaterSim.Questions.Simulate;
using WaterSim.Questions.Tradeoffs;
using WaterSim.Studies.Plans;

namespace WaterSim.Cli;

/// <summary>
/// Every model and question that the tool knows. A new one adds its line here, and nothing elsewhere.
/// </summary>
internal static partial class Registry
{
    public static Catalogue Catalogue { get; } =
        new(
            Models: [new CommandKind(), new EcosystemKind(), new GaussianKind(), new NetworkKind(), new PluginKind()],
            Questions:
            [
                new CompareKind(),
                new EquilibriumKind(),
                new EstimateKind(),
                new ForecastKind(),
                new FrontierKind(),
                new OptimiseKind(),
                new SearchKind(),
                new SelectKind(),
                new SimulateKind(),
                new TradeoffKind(),
            ]
        );

    public static StudyReader Reader { get; } = new(Catalogue);
}
