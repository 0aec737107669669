namespace WaterSim.Experiments.Inference;

/// <summary>
/// Fixed rules for the smooth integrals behind the procedures' constants. They are on the start-up path, so they are
/// not adaptive.
/// </summary>
internal static class Quadrature
{
    // Six-point Gauss-Legendre on [-1, 1]. Each abscissa stands for itself and its negative.
    private static readonly double[] Abscissas = [0.2386191860831969, 0.6612093864662645, 0.9324695142031521];
    private static readonly double[] Weights = [0.4679139345726910, 0.3607615730481386, 0.1713244923791704];

    /// <summary>Gauss-Legendre on equal panels.</summary>
    /// <param name="panel">The width over which the integrand changes little.</param>
    public static double Integrate(Func<double, double> integrand, double from, double to, double panel)
    {
        int panels = Math.Max(1, (int)Math.Ceiling((to - from) / panel));
        double halfPanel = (to - from) / panels / 2;
        double sum = 0;
        for (int p = 0; p < panels; p++)
        {
            double centre = from + (((2 * p) + 1) * halfPanel);
            for (int i = 0; i < Abscissas.Length; i++)
            {
                double offset = halfPanel * Abscissas[i];
                sum += Weights[i] * (integrand(centre - offset) + integrand(centre + offset));
            }
        }

        return sum * halfPanel;
    }

    /// <summary>
    /// Nodes and weights for an expectation over S²/σ², a chi-square variable divided by its degrees of freedom. They
    /// are the trapezoid rule's in the logarithm of that ratio, where the density is smooth and its tails fall fast, so
    /// that the rule converges geometrically.
    /// </summary>
    public static (double Ratio, double Weight)[] VarianceRatios(double df)
    {
        const double NegligibleLogDensity = -42;
        const double MaxSpacing = 0.15;
        double deviation = Math.Sqrt(2 / df);
        double spacing = Math.Min(MaxSpacing, 0.4 * deviation);

        List<(double Ratio, double Weight)> nodes = [];
        AddNodes(first: 0, step: spacing);
        AddNodes(first: -spacing, step: -spacing);

        double total = nodes.Sum(node => node.Weight);
        return [.. nodes.Select(node => (node.Ratio, node.Weight / total))];

        void AddNodes(double first, double step)
        {
            for (double logRatio = first; LogDensity(logRatio) > NegligibleLogDensity; logRatio += step)
                nodes.Add((Math.Exp(logRatio), Math.Exp(LogDensity(logRatio))));
        }

        // Relative to the peak, at a ratio of 1.
        double LogDensity(double logRatio) => df / 2 * (logRatio + 1 - Math.Exp(logRatio));
    }
}
