using WaterSim.Hydrology.Algebra;
using WaterSim.Hydrology.Calendars;

namespace WaterSim.Hydrology.Models;

/// <summary>
/// x(t) = ar1 x(t-1) + ... + memory h(t-1) + noise e(t), where h is a fading mean of past x, and all but h's rate
/// depend on the season. The state is the latest x, newest first, and then h.
/// </summary>
/// <param name="Ar">For each season, the same number of coefficients, at least one.</param>
internal sealed record PeriodicProcess(Marginal Marginal, double[][] Ar, double[] NoiseSd)
{
    /// <summary>For each season; empty for a plain autoregression.</summary>
    public double[] Memory { get; init; } = [];

    /// <summary>Each new x has weight 1 / this in the fading mean.</summary>
    public double MemorySteps { get; init; } = 1;

    public Innovations Innovations { get; init; } = Innovations.Normal;

    /// <summary>The standard errors of <see cref="Ar"/>, where it was fitted by regression.</summary>
    public double[][]? ArErrors { get; init; }

    public int Order => Ar[0].Length;

    public int StateSize => Order + 1;

    public double Forecast(ReadOnlySpan<double> state, int season) =>
        Matrices.Dot(Ar[season], state) + (Memory.Length > 0 ? Memory[season] * state[^1] : 0);

    /// <summary>Replaces innovations of variance 1 with the process's values.</summary>
    public void Colour(Span<double> values, Span<double> state, ReadOnlySpan<int> seasons)
    {
        double weight = 1 / MemorySteps;
        for (int t = 0; t < values.Length; t++)
        {
            values[t] = Forecast(state, seasons[t]) + (NoiseSd[seasons[t]] * values[t]);
            Advance(state, values[t], weight);
        }
    }

    /// <summary>
    /// Replaces values from step <paramref name="first"/> on with their innovations. A missing value counts as its
    /// forecast.
    /// </summary>
    public void Whiten(Span<double> values, Span<double> state, StepCalendar calendar, long first)
    {
        int[] seasons = new int[values.Length];
        calendar.Seasons(first, seasons);
        for (int t = 0; t < values.Length; t++)
        {
            double forecast = Forecast(state, seasons[t]),
                noise = NoiseSd[seasons[t]];
            Advance(state, double.IsNaN(values[t]) ? forecast : values[t], 1 / MemorySteps);
            values[t] = noise > 0 ? (values[t] - forecast) / noise : double.NaN;
        }
    }

    /// <summary>A step as matrices: the new state is Transition x the old one + Response x e.</summary>
    public (double[][] Transition, double[] Response) Linear(int season)
    {
        var transition = Matrices.Zero(StateSize, StateSize);
        for (int j = 0; j < StateSize; j++)
        {
            double[] state = new double[StateSize];
            state[j] = 1;
            Advance(state, Forecast(state, season), 1 / MemorySteps);
            for (int i = 0; i < StateSize; i++)
                transition[i][j] = state[i];
        }

        double[] response = new double[StateSize];
        Advance(response, NoiseSd[season], 1 / MemorySteps);
        return (transition, response);
    }

    /// <summary>What a year with no innovations does to the state, from the given season on.</summary>
    public double[][] YearTransition(int season)
    {
        var product = Matrices.Identity(StateSize);
        for (int i = 0; i < Ar.Length; i++)
            product = Matrices.Product(Linear((season + i) % Ar.Length).Transition, product);
        return product;
    }

    /// <summary>
    /// The years after which less than <paramref name="share"/> of a state is left; null if it does not die away.
    /// </summary>
    public int? YearsToForget(double share)
    {
        const int MaxYears = 10_000;
        double[][] year = YearTransition(0),
            left = year;
        for (int years = 1; years <= MaxYears; years++, left = Matrices.Product(year, left))
        {
            if (Matrices.Largest(left) < share)
                return years;
        }

        return null;
    }

    private static void Advance(Span<double> state, double value, double weight)
    {
        for (int i = state.Length - 2; i > 0; i--)
            state[i] = state[i - 1];
        state[0] = value;
        state[^1] += weight * (value - state[^1]);
    }
}
