using WaterSim.Hydrology.Algebra;
using WaterSim.Hydrology.Calendars;

namespace WaterSim.Hydrology.Models;

/// <summary>One step as matrices: the new state is Transition x the old one + Response x the innovation.</summary>
internal sealed record StateSpaceStep(double[][] Transition, double[] Response);

/// <summary>
/// One site's part of a <see cref="PeriodicModel"/>: x(t) = ar1 x(t-1) + ... + memory h(t-1) + noise e(t), where h is a
/// fading mean of past x, and all but h's rate depend on the season. The state is the latest x, newest first, and then
/// h.
/// </summary>
/// <param name="Ar">For each season, the same number of coefficients, at least one.</param>
internal sealed record PeriodicProcess(Marginal Marginal, double[][] Ar, double[] NoiseSd)
{
    // A state is forgotten when this share of it is left. The share of its variance is the square of this.
    private const double Forgotten = 1e-4;

    /// <summary>Each season's coefficient of the fading mean; empty for a plain autoregression.</summary>
    public double[] Memory { get; init; } = [];

    /// <summary>Each new x has weight 1 / this in the fading mean.</summary>
    public double MemorySteps { get; init; } = 1;

    public Innovations Innovations { get; init; } = Innovations.Normal;

    /// <summary>The standard errors of <see cref="Ar"/>, where it was fitted by regression.</summary>
    public double[][]? ArErrors { get; init; }

    public bool HasMemory => Memory.Length > 0;

    public int Seasons => Ar.Length;

    public int Order => Ar[0].Length;

    public int StateSize => Order + 1;

    private double FadingWeight => 1 / MemorySteps;

    /// <summary>Replaces innovations of variance 1 with the process's values.</summary>
    public void Colour(Span<double> values, Span<double> state, ReadOnlySpan<int> seasons)
    {
        double weight = FadingWeight;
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
        int[] seasons = calendar.Seasons(first, values.Length);
        for (int t = 0; t < values.Length; t++)
        {
            double forecast = Forecast(state, seasons[t]);
            double noiseSd = NoiseSd[seasons[t]];
            Advance(state, double.IsNaN(values[t]) ? forecast : values[t], FadingWeight);
            values[t] = noiseSd > 0 ? (values[t] - forecast) / noiseSd : double.NaN;
        }
    }

    /// <summary>The innovations of a whole record's scores, from a state of zeros.</summary>
    public double[] Residuals(double[] scores, StepCalendar calendar)
    {
        double[] residuals = [.. scores];
        Whiten(residuals, new double[StateSize], calendar, first: 0);
        return residuals;
    }

    public StateSpaceStep StepIn(int season)
    {
        // Column j is what a step with no innovation makes of the j-th unit vector.
        var transition = Matrices.Zero(StateSize, StateSize);
        for (int j = 0; j < StateSize; j++)
        {
            double[] state = new double[StateSize];
            state[j] = 1;
            Advance(state, Forecast(state, season), FadingWeight);
            for (int i = 0; i < StateSize; i++)
                transition[i][j] = state[i];
        }

        double[] response = new double[StateSize];
        Advance(response, NoiseSd[season], FadingWeight);
        return new StateSpaceStep(transition, response);
    }

    /// <summary>What a year with no innovations does to the state.</summary>
    public double[][] YearTransition(int firstSeason)
    {
        var product = Matrices.Identity(StateSize);
        for (int i = 0; i < Seasons; i++)
            product = Matrices.Product(StepIn((firstSeason + i) % Seasons).Transition, product);
        return product;
    }

    /// <summary>Whether any state dies away.</summary>
    public bool IsStationary() => YearsToForget() is not null;

    /// <summary>The years after which a negligible share of any state is left; null if it does not die away.</summary>
    public int? YearsToForget()
    {
        const int MaxYears = 10_000;
        double[][] oneYear = YearTransition(firstSeason: 0);
        double[][] allYears = oneYear;
        for (int years = 1; years <= MaxYears; years++)
        {
            if (Matrices.MaxAbs(allYears) < Forgotten)
                return years;
            allYears = Matrices.Product(oneYear, allYears);
        }

        return null;
    }

    private static void Advance(Span<double> state, double value, double fadingWeight)
    {
        for (int i = state.Length - 2; i > 0; i--)
            state[i] = state[i - 1];
        state[0] = value;
        state[^1] += fadingWeight * (value - state[^1]);
    }

    private double Forecast(ReadOnlySpan<double> state, int season) =>
        Matrices.Dot(Ar[season], state) + (Memory.Length > 0 ? Memory[season] * state[^1] : 0);
}
