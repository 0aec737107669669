using System.Diagnostics;

namespace WaterSim.Hydrology.Records.Reading.Dates;

/// <summary>How a column writes its dates.</summary>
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
internal sealed record DateColumn(char Separator, int Index, DateColumnKind Kind)
{
    // Spreadsheets count from 30 December 1899, but rightly so only from March 1900.
    private const int DayNumberOfSerialZero = 693_593;
    private const int MinSerial = 61;
    private const int MaxSerial = 110_000;

    /// <summary>Whether it holds years, so that other columns may hold the rest of a date.</summary>
    public bool IsYear => Kind is DateColumnKind.Year or DateColumnKind.HeadedYear;

    public static bool IsSerial(double number) => number is >= MinSerial and <= MaxSerial;

    /// <summary>Splits a line as far as the cell after this column, and reads its date. Null if it has none.</summary>
    public WrittenDate? DateOn(Cells cells, int line) => DateIn(cells.Split(line, maxCells: Index + 2)[Index]);

    /// <summary>What a cell of this column says, if its row is data.</summary>
    public WrittenDate? DateIn(ReadOnlySpan<char> cell) =>
        Kind switch
        {
            DateColumnKind.Date => DateText.Parse(cell),
            DateColumnKind.Year => OfYear(YearText.Parse(cell, isHeaded: false)),
            DateColumnKind.HeadedYear => OfYear(YearText.Parse(cell, isHeaded: true)),
            DateColumnKind.Serial => OfSerial(NumberText.Parse(cell, '.')),
            DateColumnKind.DecimalYear => YearText.ParseDecimal(cell),
            _ => throw new UnreachableException(),
        };

    private static WrittenDate? OfYear(WrittenYear? written) => written is { } year ? new WrittenDate(year.Year) : null;

    private static WrittenDate? OfSerial(double serial)
    {
        if (!IsSerial(serial))
            return null;

        int seconds = (int)Math.Round(serial % 1 * TimeSpan.SecondsPerDay);
        return WrittenDate.OfDayNumber(DayNumberOfSerialZero + (int)serial) with { Time = seconds };
    }
}
