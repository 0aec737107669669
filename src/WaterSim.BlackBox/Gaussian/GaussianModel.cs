using WaterSim.Core.Expressions;
using WaterSim.Core.Models;

namespace WaterSim.BlackBox.Gaussian;

/// <summary>
/// Normal annual values with a known mean, for teaching and for audits. Every number is a formula of the parameters.
/// </summary>
internal sealed class GaussianModel(long years, Formula mean, Formula deviation) : IModel
{
    public ModelInfo Info { get; } = new() { Outputs = [new Output("value")], Steps = years };

    public Formula Mean => mean;

    public Formula Deviation => deviation;

    /// <summary>The correlation of successive years in a Markov process.</summary>
    public Formula? Lag1 { get; init; }

    /// <summary>Set for fractional Gaussian noise.</summary>
    public Formula? Hurst { get; init; }

    /// <summary>The correlation of two alternatives' innovations under common random numbers.</summary>
    public Formula? CrossCorrelation { get; init; }

    public IRun CreateRun() => new GaussianRun(this);

    public GaussianProcess At(ReadOnlySpan<double> parameters) =>
        new(
            mean.Evaluate(parameters),
            deviation.Evaluate(parameters),
            Lag1?.Evaluate(parameters) ?? 0,
            Hurst?.Evaluate(parameters) ?? GaussianProcess.NoMemory,
            CrossCorrelation?.Evaluate(parameters) ?? 0
        );
}
