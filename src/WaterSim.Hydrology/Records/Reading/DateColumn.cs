using WaterSim.Core.Input;
using WaterSim.Hydrology.Calendars;

namespace WaterSim.Hydrology.Records.Reading;

internal enum DateColumnKind
{
    Date,
    Year,

    /// <summary>Under a heading that says so, where any whole number is a year.</summary>
    HeadedYear,

    /// <summary>A spreadsheet's count of days.</summary>
    Serial,

    /// <summary>A month as a year and its fraction, as R writes the times of a series.</summary>
    DecimalYear,
}

/// <summary>The column that dates a row, by which data is told from titles and footers.</summary>
internal sealed record DateColumn(char Separator, int Column, DateColumnKind Kind)
{
    // Lines are sampled in runs, spread over the file.
    private const int Runs = 4,
        RunLength = 150;
    private const int SerialOrigin = 693_593,
        FirstSerial = 61,
        LastSerial = 110_000;

    public bool IsYear => Kind is DateColumnKind.Year or DateColumnKind.HeadedYear;

    /// <summary>The separator and column under which the most lines have a date.</summary>
    /// <exception cref="InputException">No column has dates.</exception>
    public static DateColumn Find(Sheet sheet)
    {
        // A separator earlier in the list wins unless it dates clearly fewer rows.
        const double Clearly = 1.25;
        int[] lines =
        [
            .. Enumerable.Range(0, sheet.Count).Where(line => !sheet.IsBlank(line) && !sheet.IsComment(line)),
        ];
        if (lines.Length > Runs * RunLength)
            lines =
            [
                .. Enumerable
                    .Range(0, Runs)
                    .SelectMany(run =>
                        lines.AsSpan((lines.Length - RunLength) / (Runs - 1) * run, RunLength).ToArray()
                    ),
            ];

        (DateColumn? Anchor, double Score) best = (null, 0);
        foreach (char separator in "\t;|, ")
        {
            if (
                best.Score * Clearly < lines.Length
                && sheet.Text.Contains(separator)
                && Best(new Cells(sheet, separator), lines) is var found
            )
                best = found.Score > best.Score * Clearly ? found : best;
        }

        return best.Anchor
            ?? throw new InputException(
                lines.Length > 0 ? sheet.At(lines[lines.Length / 2]) : sheet.Whole,
                lines.Length > 0
                    ? "No column of dates or years was found beside the values."
                    : "The file holds no data.",
                $"Give each row a date and its flows, as in \"1915-01-01,16.03\", or head a column \"year\".\nFor values with no dates, set {ReadOptions.Named("first_date")}."
            );
    }

    /// <summary>What the anchor's cell says, if the row is data.</summary>
    public WrittenDate? DateIn(ReadOnlySpan<char> cell)
    {
        if (IsYear)
            return DateText.Year(cell, Kind == DateColumnKind.HeadedYear) is var (year, _)
                ? new WrittenDate(year)
                : null;
        if (Kind == DateColumnKind.Date)
            return DateText.Parse(cell);
        if (Kind == DateColumnKind.DecimalYear)
            return DateText.DecimalYear(cell);
        if (NumberText.Parse(cell, '.') is not (>= FirstSerial and <= LastSerial and var serial))
            return null;
        var day = StepCalendar.DayOf(SerialOrigin + (int)serial);
        return new WrittenDate((int)day.Year, day.Month, day.Day)
        {
            Time = (int)Math.Round(serial % 1 * TimeSpan.SecondsPerDay),
        };
    }

    private static (DateColumn? Anchor, double Score) Best(Cells cells, int[] lines)
    {
        List<CellCounts> tallies = [];
        foreach (int line in lines)
        {
            cells.Split(line);
            while (tallies.Count < cells.Count)
                tallies.Add(new CellCounts());
            for (int column = 0; cells.Count > 1 && column < cells.Count; column++)
                tallies[column].Add(cells[column]);
        }

        (DateColumn? Anchor, double Rank, double Score) best = (null, 0, 0);
        for (int column = 0; column < tallies.Count; column++)
        {
            var (kind, rows, trust) = tallies[column].Verdict();
            if (rows * trust > best.Rank)
                best = (new DateColumn(cells.Separator, column, kind), rows * trust, rows);
        }

        return (best.Anchor, best.Score);
    }

    private sealed class CellCounts
    {
        private TimePart? heading;
        private WrittenDate? lastDate;
        private int? lastYear;
        private bool datesPeaks;
        private int dates,
            dateChanges,
            years,
            likelyYears,
            yearChanges,
            smallSteps,
            serials,
            twelfths,
            fractions;

        public void Add(ReadOnlySpan<char> cell)
        {
            if (cell.IsEmpty)
                return;
            if (!NumberText.HasDigit(cell))
            {
                heading = Vocabulary.TimePartOf(cell) ?? heading;
                datesPeaks = dates > 0 ? datesPeaks : Vocabulary.NamesStatistic(Vocabulary.Words(cell));
                return;
            }

            if (DateText.Parse(cell) is { } date)
                (dates, dateChanges, lastDate) = (
                    dates + 1,
                    dateChanges + (lastDate is { } last && last != date ? 1 : 0),
                    date
                );
            years += heading == TimePart.Year && DateText.Year(cell, isHeaded: true) is not null ? 1 : 0;
            serials +=
                heading == TimePart.Date && NumberText.Parse(cell, '.') is >= FirstSerial and <= LastSerial ? 1 : 0;
            if (heading is TimePart.Date or TimePart.Year or TimePart.Clock && DateText.DecimalYear(cell) is { } month)
                (twelfths, fractions) = (twelfths + 1, fractions + (month.Month > 1 ? 1 : 0));
            if (DateText.Year(cell, isHeaded: false) is var (year, _))
            {
                smallSteps += Math.Abs(year - (lastYear ?? year)) <= 1 ? 1 : 0;
                (likelyYears, yearChanges, lastYear) = (
                    likelyYears + 1,
                    yearChanges + (year != (lastYear ?? year) ? 1 : 0),
                    year
                );
            }
        }

        // A full date is trusted more than a year, a headed column more than a bare one, and one that moves more than
        // one that does not. "Date of peak" dates another column, and not the row.
        public (DateColumnKind Kind, int Rows, double Trust) Verdict()
        {
            if (2 * fractions > twelfths && twelfths > dates)
                return (DateColumnKind.DecimalYear, twelfths, 4);
            if (
                dates > 0
                && (dates > Math.Max(years, likelyYears) || dates == 1)
                && 2 * dates >= Math.Max(years, likelyYears)
            )
                return (DateColumnKind.Date, dates, !datesPeaks && (dateChanges > 0 || heading is not null) ? 4 : 0.5);
            if (years > 0)
                return (DateColumnKind.HeadedYear, years, 3);
            if (likelyYears > 0 && 2 * smallSteps > likelyYears && 2 * likelyYears > serials)
                return (
                    DateColumnKind.Year,
                    likelyYears,
                    heading is not null ? 2
                    : yearChanges > 0 ? 1
                    : 0.25
                );
            return (DateColumnKind.Serial, serials, 2);
        }
    }
}
