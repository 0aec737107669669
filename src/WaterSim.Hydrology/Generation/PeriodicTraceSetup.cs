using WaterSim.Hydrology.Algebra;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Models;

namespace WaterSim.Hydrology.Generation;

/// <summary>How the traces of a periodic model begin.</summary>
internal sealed class PeriodicTraceSetup
{
    /// <summary>
    /// What a start from random shocks may leave of the state that it lacks. The variance left out is its square.
    /// </summary>
    public const double Forgotten = 1e-4;

    public PeriodicTraceSetup(PeriodicModel model, StepCalendar calendar, bool areNormal, InitialFlows initial)
    {
        var processes = model.Processes;
        Offsets = new int[processes.Count + 1];
        for (int s = 0; s < processes.Count; s++)
            Offsets[s + 1] = Offsets[s] + processes[s].StateSize;
        Known = new double[Offsets[^1]];

        if (initial == InitialFlows.Observed)
        {
            for (int s = 0; s < processes.Count; s++)
            {
                double[] last = model.Sites[s].Last;
                var state = Known.AsSpan(Offsets[s], processes[s].StateSize);
                processes[s]
                    .Whiten(
                        processes[s].Marginal.ToScores(last, calendar, -last.Length),
                        state,
                        calendar,
                        -last.Length
                    );
            }
        }
        else if (initial == InitialFlows.Stationary && areNormal)
        {
            Exact = ExactStart(model, calendar[0].Season);
        }
        else
        {
            EarlierShocks = processes.Max(process => process.YearsToForget(Forgotten)!.Value) * model.Step.Seasons();
        }
    }

    public int[] Offsets { get; }

    public double[] Known { get; }

    public InitialState? Exact { get; }

    public int EarlierShocks { get; }

    // Seen once a year, the state is an ordinary stationary process, whose innovation is that year's shocks carried to
    // its end.
    private InitialState ExactStart(PeriodicModel model, int firstSeason)
    {
        int seasons = model.Step.Seasons();
        var years = model.Processes.Select(process => process.YearTransition(firstSeason)).ToArray();
        var carried = model.Processes.Select(process => CarriedResponses(process, firstSeason)).ToArray();
        return new InitialState(Offsets, [.. model.Processes.Select(process => process.StateSize)], (a, b) =>
        {
            if (a != b && model.Correlations.Length == 0)
                return null;

            var fresh = Matrices.Of(years[a].Length, years[b].Length, (i, j) =>
            {
                double sum = 0;
                for (int m = 0; m < seasons; m++)
                    sum += carried[a][m][i] * carried[b][m][j] * (a == b ? 1 : model.Correlations[m][a][b]);
                return sum;
            });
            return Matrices.StationaryCovariance(years[a], fresh, years[b]);
        });
    }

    private static double[][] CarriedResponses(PeriodicProcess process, int firstSeason)
    {
        var carried = new double[process.Ar.Length][];
        var onward = Matrices.Identity(process.StateSize);
        for (int i = carried.Length - 1; i >= 0; i--)
        {
            int season = (firstSeason + i) % carried.Length;
            var (transition, response) = process.Linear(season);
            carried[season] = Array.ConvertAll(onward, row => Matrices.Dot(row, response));
            onward = Matrices.Product(onward, transition);
        }

        return carried;
    }
}
