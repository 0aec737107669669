using WaterSim.Ecosystem.Forecasting;

namespace WaterSim.Cluster.Ecosystems;

/// <summary>Asks an authority to take a block of paths further.</summary>
[Immutable]
internal sealed record ForecastBlockRequest(string Study, ForecastJob Job);
