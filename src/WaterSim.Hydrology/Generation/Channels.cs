using WaterSim.Hydrology.Models;

namespace WaterSim.Hydrology.Generation;

/// <summary>Which random channel serves what. All are below <see cref="IFlowSource.FirstFreeChannel"/>.</summary>
internal static class Channels
{
    public const int InitialState = FlowModel.MaxSites,
        Resampling = InitialState + 1,
        Patterns = Resampling + 1,
        Means = Patterns + 1;

    private const int Parameters = 2 * FlowModel.MaxSites,
        Gamma = 3 * FlowModel.MaxSites;

    public static int InnovationsOf(int site) => site;

    public static int ParametersOf(int site) => Parameters + site;

    /// <summary>The gamma sampler's further numbers for a site.</summary>
    public static int GammaOf(int site, int draw) => Gamma + (draw * FlowModel.MaxSites) + site;
}
