using WaterSim.Hydrology.Algebra;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Records;

namespace WaterSim.Hydrology.Generation;

/// <summary>The months of a daily record that are complete at every site.</summary>
internal sealed class Fragments
{
    public const int LongestMonth = 31;

    private readonly FlowRecord record;
    private readonly Fragment[][] byMonth;
    private readonly double[][] weights;

    public Fragments(FlowRecord record)
    {
        this.record = record;
        var found = new List<Fragment>();
        for (int t = 0; t < record.Length; t++)
        {
            var date = record.Calendar[t];
            int first = t,
                days = StepCalendar.DaysIn(date.Year, date.Month);
            if (date.Day == 1 && t + days <= record.Length)
                found.Add(
                    new Fragment(
                        date.Month,
                        t,
                        days,
                        [.. record.Columns.Select(column => RootOfMean(column.Values.AsSpan(first, days)))]
                    )
                );
        }

        byMonth =
        [
            .. Enumerable
                .Range(1, 12)
                .Select(month => found.Where(f => f.Month == month && !f.Sizes.Any(double.IsNaN)).ToArray()),
        ];
        weights = Matrices.Of(12, Sites, (m, s) =>
            SeriesStatistics.Sd(Array.ConvertAll(byMonth[m], f => f.Sizes[s])) is > 0 and var sd ? 1 / sd : 0
        );
    }

    public int Sites => record.Columns.Count;

    public int MaxCandidates => byMonth.Max(candidates => candidates.Length);

    public bool CoverTheYear => Array.TrueForAll(byMonth, candidates => candidates.Length > 0);

    /// <summary>Writes a month's days, <see cref="LongestMonth"/> places a site, with the given means.</summary>
    public void Spread(
        int month,
        int days,
        ReadOnlySpan<double> means,
        double uniform,
        Span<double> distances,
        Span<double> flows
    )
    {
        var candidates = byMonth[month - 1];
        distances = distances[..candidates.Length];
        distances.Clear();
        for (int s = 0; s < means.Length; s++)
        {
            double size = Math.Sqrt(means[s]),
                weight = weights[month - 1][s];
            for (int i = 0; i < candidates.Length; i++)
            {
                double gap = (candidates[i].Sizes[s] - size) * weight;
                distances[i] += gap * gap;
            }
        }

        var chosen = candidates[Neighbours.Choose(distances, Neighbours.CountFor(candidates.Length), uniform)];
        for (int s = 0; s < means.Length; s++)
        {
            var pattern = flows.Slice(s * LongestMonth, days);
            double total = 0;
            for (int d = 0; d < days; d++)
            {
                pattern[d] = Math.Max(0, record.Columns[s].Values[chosen.First + Math.Min(d, chosen.Days - 1)]);
                total += pattern[d];
            }

            // A dry month has no shape to lend.
            for (int d = 0; d < days; d++)
                pattern[d] = total > 0 ? means[s] * days * pattern[d] / total : means[s];
        }
    }

    // Months are compared by square roots, so that floods do not decide alone.
    private static double RootOfMean(ReadOnlySpan<double> flows) =>
        flows.Contains(double.NaN) ? double.NaN : Math.Sqrt(Math.Max(0, SeriesStatistics.Mean(flows)));

    private sealed record Fragment(int Month, int First, int Days, double[] Sizes);
}
