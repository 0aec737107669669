using nietras.SeparatedValues;
using WaterSim.Documents.Writing;
using WaterSim.Reports.Charts;
using WaterSim.Reports.Pages;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Results;

namespace WaterSim.Studies.Reporting;

/// <summary><c>series.csv</c>, and the chart of storage that is drawn from it.</summary>
internal static class SeriesFile
{
    private const string Storage = ".storage";
    private const int MaxCharted = 4;

    public static void Write(
        TextWriter csv,
        Plan plan,
        IReadOnlyList<TracedReplication> traces,
        CancellationToken cancellation
    )
    {
        Span<char> digits = stackalloc char[32];
        bool hasHeader = false;
        foreach (var trace in traces)
        {
            if (plan.Definition.Trace(plan.Model, trace.Replica) is not { } series)
                break;
            if (!hasHeader)
                csv.WriteLine(string.Join(',', series.Columns.Select(CsvText.Cell).Prepend("alternative,step,date")));
            hasHeader = true;

            string name = CsvText.Cell(trace.Name);
            long step = 0;
            foreach (var (date, values) in series.Rows)
            {
                cancellation.ThrowIfCancellationRequested();
                csv.Write($"{name},{++step},{date}");
                foreach (double value in values)
                {
                    csv.Write(',');
                    if (double.IsFinite(value) && (value + 0.0).TryFormat(digits, out int length))
                        csv.Write(digits[..length]);
                }

                csv.WriteLine();
            }
        }

        if (!hasHeader)
            csv.WriteLine("alternative,step,date");
    }

    /// <summary>Water in all reservoirs, for the first few alternatives; null if there are no reservoirs.</summary>
    public static Figure? StorageChart(string path, StudyResult result)
    {
        if (!File.Exists(path))
            return null;
        using var reader = Sep.New(',')
            .Reader(options => options with { Unescape = true, HasHeader = false })
            .FromFile(path);
        if (!reader.MoveNext())
            return null;

        string[] header =
        [
            .. Enumerable
                .Range(0, reader.Current.ColCount)
                .Select(column => CsvText.Original(reader.Current[column].ToString())),
        ];
        int[] columns =
        [
            .. Enumerable
                .Range(0, header.Length)
                .Where(column => header[column].EndsWith(Storage, StringComparison.Ordinal)),
        ];
        List<(string Name, List<double> Times, List<double> Totals)> curves = [];
        while (columns.Length > 0 && reader.MoveNext())
        {
            var row = reader.Current;
            if (row[1].Span is "1")
            {
                if (curves.Count == MaxCharted)
                    break;
                curves.Add((CsvText.Original(row[0].ToString()), [], []));
            }

            double total = 0;
            foreach (int column in columns)
                total += row[column].TryParse<double>() ?? 0;
            curves[^1].Times.Add(Year(row[2].Span) ?? row[1].Parse<double>());
            curves[^1].Totals.Add(total);
        }

        if (curves.Count == 0)
            return null;

        // The best is drawn last, so that it lies on top.
        string? unit = result.Model.Units.GetValueOrDefault(header[columns[0]]);
        string where =
            columns.Length == 1 ? header[columns[0]][..^Storage.Length]
            : columns.Length == 2 ? "both reservoirs"
            : $"all {columns.Length} reservoirs";
        var lines = curves.Select(
            (curve, i) =>
                new Line(curves.Count > 1 ? curve.Name : null, curve.Times, curve.Totals)
                {
                    Colour = i,
                    Thin = i > 0 || curve.Times.Count > 600,
                }
        );
        var figure = new Chart(
            $"Water stored in {where} through the first replication, warm-up included.",
            "year",
            unit is null ? "storage" : $"storage ({unit})",
            [.. lines.Reverse()]
        )
        {
            FromZero = true,
        }.ToFigure();
        return figure with { Legend = [.. figure.Legend.Reverse()] };
    }

    // A year with its fraction, from "1871", "1871-04" or "1871-04-09". Months are near enough equal for a chart.
    private static double? Year(ReadOnlySpan<char> date)
    {
        ReadOnlySpan<double> perYear = [1, 12, 372];
        double year = 1;
        int place = 0;
        foreach (var part in date.Split('-'))
        {
            if (place == perYear.Length || !int.TryParse(date[part], out int number))
                return null;
            year += (number - 1) / perYear[place++];
        }

        return year;
    }
}
