using nietras.SeparatedValues;
using WaterSim.Documents.Writing;
using WaterSim.Reports.Charts;
using WaterSim.Reports.Pages;
using WaterSim.Studies.Results;

namespace WaterSim.Studies.Reporting;

/// <summary>Draws the water in all reservoirs, for the first few alternatives of <c>series.csv</c>.</summary>
internal static class StorageChart
{
    private const string Suffix = ".storage";
    private const int MaxCurves = 4;
    private const int MaxStepsInThickLine = 600;

    /// <summary>Null if there are no reservoirs.</summary>
    public static Figure? From(string seriesPath, StudyResult result)
    {
        if (!File.Exists(seriesPath))
            return null;
        var options = Sep.New(',').Reader() with { Unescape = true, HasHeader = false };
        using var reader = options.FromFile(seriesPath);
        if (!reader.MoveNext())
            return null;

        var columns = Enumerable.Range(0, reader.Current.ColCount);
        string[] header = [.. columns.Select(column => CsvText.Original(reader.Current[column].ToString()))];
        int[] storages = [.. columns.Where(column => header[column].EndsWith(Suffix, StringComparison.Ordinal))];
        var curves = storages.Length > 0 ? ReadCurves(reader, storages) : [];
        if (curves.Count == 0)
            return null;

        string firstStorage = header[storages[0]];
        string reservoirs = storages.Length switch
        {
            1 => firstStorage[..^Suffix.Length],
            2 => "both reservoirs",
            _ => $"all {storages.Length} reservoirs",
        };
        return Draw(curves, reservoirs, result.Model.Units.GetValueOrDefault(firstStorage));
    }

    private static List<StorageCurve> ReadCurves(SepReader reader, int[] storages)
    {
        List<StorageCurve> curves = [];
        while (reader.MoveNext())
        {
            var row = reader.Current;
            var step = row[SeriesFile.StepColumn];
            if (step.Span is "1")
            {
                if (curves.Count == MaxCurves)
                    break;
                curves.Add(new StorageCurve(CsvText.Original(row[SeriesFile.AlternativeColumn].ToString()), [], []));
            }

            double total = 0;
            foreach (int column in storages)
                total += row[column].TryParse<double>() ?? 0;
            curves[^1].Years.Add(FractionalYear(row[SeriesFile.DateColumn].Span) ?? step.Parse<double>());
            curves[^1].Totals.Add(total);
        }

        return curves;
    }

    private static Figure Draw(List<StorageCurve> curves, string reservoirs, string? unit)
    {
        var lines = curves.Select(
            (curve, i) =>
                new Line(curves.Count > 1 ? curve.Name : null, curve.Years, curve.Totals)
                {
                    Colour = i,
                    Thin = i > 0 || curve.Years.Count > MaxStepsInThickLine,
                }
        );
        string caption = $"Water stored in {reservoirs} through the first replication, warm-up included.";
        string yTitle = unit is null ? "storage" : $"storage ({unit})";

        // The best is drawn last, so that it lies on top, and is listed first.
        var figure = new Chart(caption, "year", yTitle, [.. lines.Reverse()]) { FromZero = true }.ToFigure();
        return figure with { Legend = [.. figure.Legend.Reverse()] };
    }

    // From "1871", "1871-04" or "1871-04-09". Months of 31 days are near enough for a chart.
    private static double? FractionalYear(ReadOnlySpan<char> date)
    {
        ReadOnlySpan<double> partsPerYear = [1, 12, 12 * 31];
        double year = 1;
        int place = 0;
        foreach (var part in date.Split('-'))
        {
            if (place == partsPerYear.Length || !int.TryParse(date[part], out int number))
                return null;
            year += (number - 1) / partsPerYear[place];
            place++;
        }

        return year;
    }

    private sealed record StorageCurve(string Name, List<double> Years, List<double> Totals);
}
