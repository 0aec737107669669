using WaterSim.Hydrology.Algebra;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Models;

namespace WaterSim.Hydrology.Generation;

/// <summary>How the traces of a periodic model begin.</summary>
internal sealed class PeriodicTraceSetup
{
    private readonly PeriodicModel model;

    // Where each site's state begins in a trace's, and where the last ends.
    private readonly int[] offsets;

    /// <param name="areNormal">Whether the innovations are.</param>
    public PeriodicTraceSetup(PeriodicModel model, StepCalendar calendar, bool areNormal, InitialFlows initial)
    {
        this.model = model;
        offsets = new int[model.Processes.Count + 1];
        for (int site = 0; site < model.Processes.Count; site++)
            offsets[site + 1] = offsets[site] + model.Processes[site].StateSize;
        ObservedState = new double[StateSize];

        if (initial == InitialFlows.Observed)
            ObserveLastFlows(calendar);
        else if (initial == InitialFlows.Stationary && areNormal)
            StationaryState = StationaryStateBefore(calendar[0].Season);
        else
            WarmUpSteps = model.Processes.Max(WarmUpYears) * model.Step.Seasons();
    }

    /// <summary>Of all sites together.</summary>
    public int StateSize => offsets[^1];

    /// <summary>The initial state if observed flows fix it, and otherwise zeros.</summary>
    public double[] ObservedState { get; }

    /// <summary>Set if the state is drawn exactly.</summary>
    public StationaryState? StationaryState { get; }

    /// <summary>How many steps are run before the first, for a start from random shocks.</summary>
    public int WarmUpSteps { get; }

    public Span<double> StateOf(double[] state, int site) => state.AsSpan(offsets[site]..offsets[site + 1]);

    private static int WarmUpYears(PeriodicProcess process) =>
        process.YearsToForget() ?? throw new InvalidOperationException("The process is not stationary.");

    // By season: what an innovation of 1 has left in the state by the end of the year.
    private static double[][] ResponsesAtYearEnd(PeriodicProcess process, int firstSeason)
    {
        double[][] responses = new double[process.Seasons][];
        var toYearEnd = Matrices.Identity(process.StateSize);
        for (int i = process.Seasons - 1; i >= 0; i--)
        {
            int season = (firstSeason + i) % process.Seasons;
            var step = process.StepIn(season);
            responses[season] = Array.ConvertAll(toYearEnd, row => Matrices.Dot(row, step.Response));
            toYearEnd = Matrices.Product(toYearEnd, step.Transition);
        }

        return responses;
    }

    // Whitening the last flows leaves the state as they would have left it.
    private void ObserveLastFlows(StepCalendar calendar)
    {
        for (int site = 0; site < model.Processes.Count; site++)
        {
            var process = model.Processes[site];
            double[] flows = model.Sites[site].LastFlows;
            double[] scores = process.Marginal.ToScores(flows, calendar, first: -flows.Length);
            process.Whiten(scores, StateOf(ObservedState, site), calendar, first: -flows.Length);
        }
    }

    // Seen once a year, the state is an ordinary stationary process, whose innovation is what that year's own have left
    // by its end.
    private StationaryState StationaryStateBefore(int firstSeason)
    {
        var transitions = model.Processes.Select(process => process.YearTransition(firstSeason)).ToArray();
        var responses = model.Processes.Select(process => ResponsesAtYearEnd(process, firstSeason)).ToArray();

        double[][]? Covariance(int a, int b)
        {
            if (a != b && model.Correlations.Length == 0)
                return null;

            var ofOneYear = Matrices.Zero(transitions[a].Length, transitions[b].Length);
            for (int season = 0; season < responses[a].Length; season++)
            {
                double correlation = a == b ? 1 : model.Correlations[season][a][b];
                AddCovariance(ofOneYear, responses[a][season], responses[b][season], correlation);
            }

            return Matrices.StationaryCovariance(transitions[a], ofOneYear, transitions[b]);
        }

        int[] sizes = [.. model.Processes.Select(process => process.StateSize)];
        return new StationaryState(offsets, sizes, Covariance);
    }

    private static void AddCovariance(double[][] sum, double[] responseA, double[] responseB, double correlation)
    {
        for (int i = 0; i < responseA.Length; i++)
        {
            for (int j = 0; j < responseB.Length; j++)
                sum[i][j] += responseA[i] * responseB[j] * correlation;
        }
    }
}
