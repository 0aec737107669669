namespace WaterSim.Experiments.Search;

/// <summary>What a pilot of several trials of the same candidates says of Cheng's model (Eq. 15).</summary>
/// <param name="Spread">σ², the variance of the candidates' true means.</param>
/// <param name="Noise">The variance of one run's error, less any part that the candidates share.</param>
internal sealed record VarianceComponents(double Spread, double Noise)
{
    /// <param name="trials">By trial, then candidate.</param>
    /// <param name="published">Whether to use Eqs. 21 and 22, which are biased in a small pilot, in place of the mean squares.</param>
    public static VarianceComponents Of(IReadOnlyList<double[]> trials, bool published)
    {
        int m = trials.Count, n = trials[0].Length;
        double[] ofTrial = [.. trials.Select(trial => trial.Average())];
        double grand = ofTrial.Average();
        double[] effects = [.. Enumerable.Range(0, n).Select(i => trials.Average(trial => trial[i]) - grand)];
        double between = effects.Sum(effect => effect * effect);
        double residual = trials.SelectMany((trial, j) => trial.Select((value, i) => value - ofTrial[j] - effects[i])).Sum(error => error * error);
        if (published)
            return new(between / n, residual / (n * m));

        // A spread too small for the pilot to see is put at one standard error, not at zero, where no split would be better than another.
        double noise = residual / ((n - 1) * (m - 1));
        return new(Math.Max((between / (n - 1)) - (noise / m), noise / m * Math.Sqrt(2.0 / (n - 1))), noise);
    }
}
