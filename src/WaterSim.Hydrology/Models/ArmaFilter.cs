using System.Runtime.CompilerServices;
using WaterSim.Hydrology.Algebra;

namespace WaterSim.Hydrology.Models;

/// <summary>
/// The recursion x(t) = ar1 x(t-1) + ... + e(t) + ma1 e(t-1) + ..., which is Hipel and McLeod's Eq. 9.3.6 with R's
/// signs. Its state holds what the past adds to each coming value, so that x(t) = state[0] + e(t), and ends with one
/// entry that is always 0.
/// </summary>
internal sealed class ArmaFilter
{
    public ArmaFilter(ReadOnlySpan<double> ar, ReadOnlySpan<double> ma)
    {
        Order = Math.Max(ar.Length, ma.Length);
        Ar = new double[Order];
        Ma = new double[Order];
        ar.CopyTo(Ar);
        ma.CopyTo(Ma);
    }

    public int Order { get; }

    public int StateSize => Order + 1;

    /// <summary>Padded with zeros to <see cref="Order"/>, as is <see cref="Ma"/>.</summary>
    public double[] Ar { get; }

    public double[] Ma { get; }

    /// <summary>The process's variance for innovations of variance 1.</summary>
    public double Variance => Covariance(this);

    /// <summary>
    /// The sum of the random-shock weights of Eq. 9.3.2: how far a lasting change in the innovations moves the process.
    /// </summary>
    public double Gain => (1 + Ma.Sum()) / (1 - Ar.Sum());

    /// <summary>Replaces innovations, each times <paramref name="scale"/>, with the process's values.</summary>
    public void Colour(Span<double> values, Span<double> state, double scale = 1)
    {
        if (Order is 1 or 2)
        {
            ColourLowOrder(values, state, scale);
            return;
        }

        foreach (ref double value in values)
        {
            double innovation = scale * value;
            value = state[0] + innovation;
            Advance(state, value, innovation);
        }
    }

    /// <summary>
    /// Replaces the process's values with their innovations. A missing value stays missing, and counts as its forecast.
    /// </summary>
    public void Whiten(Span<double> values, Span<double> state)
    {
        foreach (ref double value in values)
        {
            bool isMissing = double.IsNaN(value);
            double innovation = isMissing ? 0 : value - state[0];
            Advance(state, state[0] + innovation, innovation);
            if (!isMissing)
                value = innovation;
        }
    }

    /// <summary>
    /// The stationary covariance of this process with another, when both are fed the same innovations of variance 1.
    /// </summary>
    public double Covariance(ArmaFilter other) => Order == 0 || other.Order == 0 ? 1 : 1 + StateCovariance(other)[0][0];

    /// <summary>As <see cref="Covariance"/>, between the entries of the two states.</summary>
    public double[][] StateCovariance(ArmaFilter other)
    {
        var ofOneInnovation = Matrices.Of(Order, other.Order, (i, j) => (Ar[i] + Ma[i]) * (other.Ar[j] + other.Ma[j]));
        var transition = Transition();
        var otherTransition = other == this ? transition : other.Transition();
        return Matrices.StationaryCovariance(transition, ofOneInnovation, otherTransition);
    }

    /// <summary>
    /// The q' of Eq. 9.3.4: how many earlier innovations leave less than a share <paramref name="error"/> of the
    /// variance out.
    /// </summary>
    public int RandomShockOrder(double error, int maxOrder)
    {
        // After one innovation of 1, the head of the state runs through the random-shock weights.
        double[] state = new double[StateSize];
        Advance(state, value: 1, innovation: 1);

        double variance = Variance;
        double leftOut = variance - 1;
        int lags = 0;
        while (lags < maxOrder && (lags < Order || leftOut > error * variance))
        {
            double weight = state[0];
            leftOut -= weight * weight;
            Advance(state, weight, innovation: 0);
            lags++;
        }

        return lags;
    }

    // The AR coefficients stand in the first column, and ones above the diagonal.
    private double[][] Transition()
    {
        var transition = Matrices.Zero(Order, Order);
        for (int i = 0; i < Order; i++)
        {
            transition[i][0] = Ar[i];
            if (i + 1 < Order)
                transition[i][i + 1] = 1;
        }

        return transition;
    }

    private void Advance(Span<double> state, double value, double innovation)
    {
        for (int i = 0; i < Ar.Length; i++)
            state[i] = state[i + 1] + (Ar[i] * value) + (Ma[i] * innovation);
    }

    // The usual orders, with the state in registers. The sums are grouped so that each step waits for only one product
    // and one sum of the step before.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ColourLowOrder(Span<double> values, Span<double> state, double scale)
    {
        double ar1 = Ar[0];
        double ar2 = Order > 1 ? Ar[1] : 0;
        double gain1 = ar1 + Ma[0];
        double gain2 = Order > 1 ? ar2 + Ma[1] : 0;

        double state0 = state[0];
        double state1 = state[1];
        foreach (ref double value in values)
        {
            double forecast = state0;
            double innovation = scale * value;
            value = forecast + innovation;
            state0 = (ar1 * forecast) + (state1 + (gain1 * innovation));
            state1 = (ar2 * forecast) + (gain2 * innovation);
        }

        state[0] = state0;
        state[1] = state1;
    }
}
