using WaterSim.Hydrology.Algebra;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Records;

namespace WaterSim.Hydrology.Generation;

/// <summary>
/// The months of a daily record that are complete at every site, and so can lend their daily pattern.
/// </summary>
internal sealed class FragmentPool
{
    public const int MaxDays = 31;

    private readonly FlowRecord record;

    // Sizes and patterns are measured from each site's floor.
    private readonly double[] floors;

    // By month of the year, from 0: the fragments, and each site's weight in the distance to one.
    private readonly Fragment[][] byMonth;
    private readonly double[][] weights;

    public FragmentPool(FlowRecord record)
    {
        this.record = record;
        floors = [.. record.Columns.Select(column => column.Quantity.FloorOf(column.Values))];
        var complete = CompleteMonths();
        byMonth =
        [
            .. Enumerable.Range(1, 12).Select(month => complete.Where(fragment => fragment.Month == month).ToArray()),
        ];
        weights = Matrices.Of(12, Sites, WeightOf);
    }

    public int Sites => record.Columns.Count;

    public int MaxCandidates => byMonth.Max(candidates => candidates.Length);

    public bool CoversTheYear => Array.TrueForAll(byMonth, candidates => candidates.Length > 0);

    /// <summary>Draws one of the fragments of a month whose flows are nearest to some means.</summary>
    /// <param name="month">From 1.</param>
    /// <param name="distances">Room for <see cref="MaxCandidates"/> numbers.</param>
    public Fragment Choose(int month, ReadOnlySpan<double> means, double uniform, Span<double> distances)
    {
        var candidates = byMonth[month - 1];
        distances = distances[..candidates.Length];
        distances.Clear();
        for (int site = 0; site < means.Length; site++)
        {
            double size = SizeOf(means[site], site);
            double weight = weights[month - 1][site];
            for (int i = 0; i < candidates.Length; i++)
            {
                double difference = (candidates[i].Sizes[site] - size) * weight;
                distances[i] += difference * difference;
            }
        }

        int neighbours = NearestNeighbours.CountFor(candidates.Length);
        return candidates[NearestNeighbours.Choose(distances, neighbours, uniform)];
    }

    /// <summary>Fills a month's days at one site with a fragment's pattern, scaled to a mean.</summary>
    public void Disaggregate(Fragment fragment, int site, double mean, Span<double> days)
    {
        // A February of 28 days gives its last twice in a leap year.
        double[] recorded = record.Columns[site].Values;
        double floor = floors[site];
        double total = 0;
        for (int day = 0; day < days.Length; day++)
        {
            days[day] = Math.Max(0, recorded[fragment.FirstStep + Math.Min(day, fragment.Days - 1)] - floor);
            total += days[day];
        }

        // A dry month has no pattern to lend.
        for (int day = 0; day < days.Length; day++)
            days[day] = total > 0 ? floor + ((mean - floor) * days.Length * days[day] / total) : mean;
    }

    private List<Fragment> CompleteMonths()
    {
        List<Fragment> fragments = [];
        for (int t = 0; t < record.Length; t++)
        {
            var date = record.Calendar[t];
            int days = Gregorian.DaysInMonth(date.Year, date.Month);
            if (date.Day != 1 || t + days > record.Length)
                continue;

            double[] sizes = new double[record.Columns.Count];
            for (int site = 0; site < sizes.Length; site++)
                sizes[site] = SizeOf(record.Columns[site].Values.AsSpan(t, days), site);
            if (!Array.Exists(sizes, double.IsNaN))
                fragments.Add(new Fragment(date.Month, t, days, sizes));
        }

        return fragments;
    }

    private double SizeOf(ReadOnlySpan<double> flows, int site) =>
        flows.Contains(double.NaN) ? double.NaN : SizeOf(SeriesStatistics.Mean(flows), site);

    private double SizeOf(double mean, int site) => Math.Sqrt(Math.Max(0, mean - floors[site]));

    private double WeightOf(int month, int site) =>
        NearestNeighbours.WeightOf(Array.ConvertAll(byMonth[month], fragment => fragment.Sizes[site]));

    /// <summary>One month of the record.</summary>
    /// <param name="Sizes">The square root of each site's mean, so that floods do not decide a distance alone.</param>
    internal sealed record Fragment(int Month, int FirstStep, int Days, double[] Sizes);
}
