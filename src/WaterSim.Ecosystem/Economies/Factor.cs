namespace WaterSim.Ecosystem.Economies;

/// <summary>
/// An uncertain level that starts at 1 and whose mean grows as exp(drift x years). Its logarithm is a Brownian motion,
/// or with reversion an Ornstein-Uhlenbeck process.
/// </summary>
internal sealed record Factor(string Name, Amount Drift, Amount Volatility, Amount Reversion);
