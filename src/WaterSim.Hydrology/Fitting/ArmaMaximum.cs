using WaterSim.Hydrology.Algebra;
using WaterSim.Hydrology.Models;

namespace WaterSim.Hydrology.Fitting;

/// <summary>The coefficients of one order that give a series its greatest exact likelihood.</summary>
/// <param name="Likelihood">Of the scores.</param>
/// <param name="FlowLogLikelihood">Of the flows, and so comparable between transforms.</param>
internal sealed record ArmaMaximum(
    NormalisedSeries Series,
    ArmaCoefficients Coefficients,
    Likelihood Likelihood,
    double FlowLogLikelihood
)
{
    private const double MaxPartialAutocorrelation = 0.99999;
    private const double HessianStep = 2e-4;

    public ArmaOrder Order => Coefficients.Order;

    public static ArmaMaximum Find(NormalisedSeries series, ArmaOrder order, int period)
    {
        var zeros = new ArmaCoefficients(order, new double[order.CoefficientCount], period);
        double[] differences = zeros.Differences(series.Scores);
        double Loss(double[] free) =>
            -LikelihoodOf(Constrained(order, free, period), differences).Log / differences.Length;

        double[] best = zeros.Values;
        double leastLoss = double.PositiveInfinity;
        foreach (double[] start in Starts(order))
        {
            var (point, loss) = Bfgs.Minimise(Loss, start);
            if (loss < leastLoss)
            {
                best = point;
                leastLoss = loss;
            }
        }

        var coefficients = Constrained(order, best, period);
        var likelihood = LikelihoodOf(coefficients, differences);
        double logJacobian = series.LogJacobian(skipped: series.Scores.Length - differences.Length);
        return new ArmaMaximum(series, coefficients, likelihood, likelihood.Log + logJacobian);
    }

    /// <summary>AIC or BIC. The mean and the variance count as two more parameters.</summary>
    public double Criterion(FitOptions options) =>
        options.CriterionValue(FlowLogLikelihood, Order.CoefficientCount + 2, Likelihood.Observations);

    /// <summary>The process, with the shape of its residuals and the covariance of its coefficients.</summary>
    public ArmaProcess ToProcess(InnovationKind innovations)
    {
        double[] differences = Coefficients.Differences(Series.Scores);
        double[] departures = Array.ConvertAll(differences, value => value - Likelihood.Mean);
        double[] residuals = ArmaLikelihood.Residuals(Coefficients.Filter(), departures);
        return new ArmaProcess(Series.Recentred(Likelihood.Mean), Coefficients, Math.Sqrt(Likelihood.Variance))
        {
            Innovations = InnovationFitter.Fit(innovations, residuals),
            Estimate = new ArmaEstimate(Likelihood.Observations, Covariance(differences), Likelihood.Log),
        };
    }

    private static Likelihood LikelihoodOf(ArmaCoefficients coefficients, double[] differences) =>
        ArmaLikelihood.Of(coefficients.Filter(), differences, fitMean: !coefficients.Order.IsIntegrated);

    // Mixed models can have a peak on either side of the ridge where their factors cancel.
    private static double[][] Starts(ArmaOrder order)
    {
        if (order.P == 0 || order.Q == 0)
            return [new double[order.CoefficientCount]];

        double[] Start(double firstAr, double firstMa)
        {
            double[] start = new double[order.CoefficientCount];
            start[0] = firstAr;
            start[order.P] = firstMa;
            return start;
        }

        return [Start(0, 0), Start(2, 1), Start(-1, -2)];
    }

    // Free numbers become partial autocorrelations, so that every point is stationary and invertible.
    private static ArmaCoefficients Constrained(ArmaOrder order, double[] free, int period)
    {
        double[] bounded = Array.ConvertAll(free, x => MaxPartialAutocorrelation * x / Math.Sqrt(1 + (x * x)));
        var partials = new ArmaCoefficients(order, bounded, period);
        double[] values =
        [
            .. LagPolynomials.FromPartials(partials.Ar),
            .. LagPolynomials.Negate(LagPolynomials.FromPartials(partials.Ma)),
            .. LagPolynomials.FromPartials(partials.SeasonalAr),
            .. LagPolynomials.Negate(LagPolynomials.FromPartials(partials.SeasonalMa)),
        ];
        return new ArmaCoefficients(order, values, period);
    }

    // The inverse of the observed information; null if that is not positive definite.
    private double[][]? Covariance(double[] differences)
    {
        double NegativeLogLikelihood(double[] values)
        {
            var moved = Coefficients with { Values = values };
            return moved.IsStationary() ? -LikelihoodOf(moved, differences).Log : double.NaN;
        }

        return Matrices.Inverse(FiniteDifferences.Hessian(NegativeLogLikelihood, Coefficients.Values, HessianStep));
    }
}
