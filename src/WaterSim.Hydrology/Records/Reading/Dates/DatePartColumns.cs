namespace WaterSim.Hydrology.Records.Reading.Dates;

/// <summary>The columns that complete a date whose own column holds only the year. Null where there is none.</summary>
internal sealed record DatePartColumns(int? Month = null, int? Day = null, int? DayOfYear = null, int? Week = null)
{
    public const int MaxDayOfMonth = 31;
    public const int MaxDayOfYear = 366;

    public static DatePartColumns None { get; } = new();

    /// <summary>Whether rows are dated by the day or week of their year.</summary>
    public bool CountDays => Month is null && (DayOfYear is not null || Week is not null);

    /// <summary>By number or by name, from 1; 0 if the cell is no month.</summary>
    public static int MonthIn(ReadOnlySpan<char> cell)
    {
        int number = NumberIn(cell);
        return number is >= 1 and <= 12 ? number : TimeVocabulary.MonthOf(cell);
    }

    /// <summary>A whole number that is small enough to be part of a date or a time; 0 for anything else.</summary>
    public static int NumberIn(ReadOnlySpan<char> cell)
    {
        double number = NumberText.Parse(cell, '.');
        return number is >= 0 and <= MaxDayOfYear && double.IsInteger(number) ? (int)number : 0;
    }
}
