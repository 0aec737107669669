using WaterSim.Hydrology.Models;

namespace WaterSim.Hydrology.Generation;

/// <summary>
/// Which random channel serves what in a trace. All are below <see cref="IFlowSource.FirstFreeChannel"/>. They come in
/// ranges of <see cref="FlowModel.MaxSites"/>: innovations, those that all sites share, parameters, and then one range
/// for each draw of the gamma sampler.
/// </summary>
internal static class FlowChannels
{
    public const int StationaryState = FlowModel.MaxSites;
    public const int Resampling = StationaryState + 1;
    public const int Fragments = Resampling + 1;
    public const int MeanErrors = Fragments + 1;

    private const int FirstOfParameters = 2 * FlowModel.MaxSites;
    private const int FirstOfGamma = 3 * FlowModel.MaxSites;

    public static int InnovationsOf(int site) => site;

    public static int ParametersOf(int site) => FirstOfParameters + site;

    /// <summary>The gamma sampler's further numbers for a site.</summary>
    public static int GammaOf(int site, int draw) => FirstOfGamma + (draw * FlowModel.MaxSites) + site;
}
