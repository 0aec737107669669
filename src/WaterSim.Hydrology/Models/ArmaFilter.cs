using System.Runtime.CompilerServices;
using WaterSim.Hydrology.Algebra;

namespace WaterSim.Hydrology.Models;

/// <summary>
/// x(t) = ar1 x(t-1) + ... + e(t) + ma1 e(t-1) + ..., with R's signs. Its state holds what the past adds to each coming
/// value, so that x(t) = state[0] + e(t), and ends with one entry that is always 0.
/// </summary>
internal sealed class ArmaFilter
{
    public ArmaFilter(ReadOnlySpan<double> ar, ReadOnlySpan<double> ma)
    {
        Order = Math.Max(ar.Length, ma.Length);
        (Ar, Ma) = (new double[Order], new double[Order]);
        ar.CopyTo(Ar);
        ma.CopyTo(Ma);
    }

    public int Order { get; }

    public int StateSize => Order + 1;

    /// <summary>Padded with zeros to <see cref="Order"/>, as is <see cref="Ma"/>.</summary>
    public double[] Ar { get; }

    public double[] Ma { get; }

    /// <summary>The process's variance for innovations of variance 1.</summary>
    public double Variance => Order == 0 ? 1 : 1 + StateCovariance(this)[0][0];

    /// <summary>
    /// The sum of the random-shock weights: how far a lasting change in the innovations moves the process.
    /// </summary>
    public double Gain => (1 + Ma.Sum()) / (1 - Ar.Sum());

    /// <summary>Replaces innovations, each times <paramref name="scale"/>, with the process's values.</summary>
    public void Colour(Span<double> values, Span<double> state, double scale = 1)
    {
        if (Order is 1 or 2)
        {
            ColourInRegisters(values, state, scale);
            return;
        }

        foreach (ref double value in values)
        {
            double shock = scale * value;
            value = state[0] + shock;
            Advance(state, value, shock);
        }
    }

    /// <summary>
    /// Replaces the process's values with their innovations. A missing value stays missing, and counts as its forecast.
    /// </summary>
    public void Whiten(Span<double> values, Span<double> state)
    {
        foreach (ref double value in values)
        {
            double shock = double.IsNaN(value) ? 0 : value - state[0];
            Advance(state, state[0] + shock, shock);
            value = double.IsNaN(value) ? value : shock;
        }
    }

    /// <summary>
    /// The stationary covariance of this state with another filter's, when both are fed the same innovations of
    /// variance 1.
    /// </summary>
    public double[][] StateCovariance(ArmaFilter other)
    {
        var fresh = Matrices.Of(Order, other.Order, (i, j) => (Ar[i] + Ma[i]) * (other.Ar[j] + other.Ma[j]));
        var transition = Transition();
        return Matrices.StationaryCovariance(transition, fresh, other == this ? transition : other.Transition());
    }

    /// <summary>How many earlier innovations leave less than <paramref name="error"/> of the variance out.</summary>
    public int Memory(double error, int most)
    {
        double variance = Variance,
            missing = variance - 1;
        double[] state = new double[StateSize];
        Advance(state, 1, 1);
        int lags = 0;
        for (; lags < most && (lags < Order || missing > error * variance); lags++)
        {
            missing -= state[0] * state[0];
            Advance(state, state[0], 0);
        }

        return lags;
    }

    private double[][] Transition() => Matrices.Of(Order, Order, (i, j) => (j == 0 ? Ar[i] : 0) + (j == i + 1 ? 1 : 0));

    private void Advance(Span<double> state, double value, double shock)
    {
        for (int i = 0; i < Ar.Length; i++)
            state[i] = state[i + 1] + (Ar[i] * value) + (Ma[i] * shock);
    }

    // The usual orders. Grouped so that each step waits for only one product and one sum of the step before.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ColourInRegisters(Span<double> values, Span<double> state, double scale)
    {
        double ar1 = Ar[0],
            ar2 = Order > 1 ? Ar[1] : 0,
            gain1 = ar1 + Ma[0],
            gain2 = Order > 1 ? ar2 + Ma[1] : 0;
        double next = state[0],
            later = state[1];
        foreach (ref double value in values)
        {
            double shock = scale * value;
            value = next + shock;
            (next, later) = ((ar1 * next) + (later + (gain1 * shock)), (ar2 * next) + (gain2 * shock));
        }

        (state[0], state[1]) = (next, later);
    }
}
