using WaterSim.Network.Basins;

namespace WaterSim.Network.Accounts;

/// <summary>
/// What one more unit of water, or of a limit, would have saved within each step of one replication.
/// </summary>
/// <param name="Steps">How many of the observed steps were examined.</param>
/// <param name="Water">The mean value by node; null where more water could never go anywhere.</param>
/// <param name="Flows">Each link's flow a year.</param>
internal sealed record MarginalValues(
    long Steps,
    IReadOnlyDictionary<string, double?> Water,
    IReadOnlyDictionary<string, double> Flows,
    IReadOnlyList<LimitValue> Limits
);

/// <param name="BindingShare">The share of the steps in which raising the limit would have helped.</param>
/// <param name="YearlySaving">From raising it by one unit in every step.</param>
internal sealed record LimitValue(RaisableLimit Limit, double BindingShare, double YearlySaving);
