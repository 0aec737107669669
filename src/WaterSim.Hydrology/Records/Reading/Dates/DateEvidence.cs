using WaterSim.Hydrology.Records.Reading.Headings;

namespace WaterSim.Hydrology.Records.Reading.Dates;

/// <summary>Counts how many of one column's cells can be read as each kind of date.</summary>
internal sealed class DateEvidence
{
    // What a dated row counts for. A full date is believed more than a year, a headed column more than a bare one, and
    // one that changes more than one that does not.
    private const double FullDateWeight = 4;
    private const double HeadedYearWeight = 3;
    private const double OtherHeadedWeight = 2;
    private const double BareYearWeight = 1;
    private const double DoubtfulDateWeight = 0.5;
    private const double ConstantYearWeight = 0.25;

    private TimePart? heading;

    // "Date of peak" dates another column, and not the row.
    private bool headingNamesStatistic;

    private int dates;
    private WrittenDate? lastDate;
    private bool dateChanges;

    private int bareYears;
    private int yearsNextToLast;
    private int? lastYear;
    private bool yearChanges;

    private int headedYears;
    private int serials;
    private int decimalYears;
    private int decimalYearsWithFraction;

    /// <summary>Takes the column's next cell.</summary>
    public void Add(ReadOnlySpan<char> cell)
    {
        if (cell.IsEmpty)
            return;
        if (!NumberText.HasDigit(cell))
        {
            AddHeading(cell);
            return;
        }

        if (DateText.Parse(cell) is { } date)
            AddDate(date);
        if (YearText.Parse(cell, isHeaded: false) is { } year)
            AddBareYear(year.Year);
        if (heading is not null)
            AddHeadedNumber(cell);
    }

    /// <summary>The likeliest kind of date, how many rows it dates, and what each of them counts for.</summary>
    public (DateColumnKind Kind, int Rows, double Weight) Conclude()
    {
        if (2 * decimalYearsWithFraction > decimalYears && decimalYears > dates)
            return (DateColumnKind.DecimalYear, decimalYears, FullDateWeight);

        int years = Math.Max(headedYears, bareYears);
        if (dates > years || (dates == 1 && years <= 2))
        {
            bool datesRows = !headingNamesStatistic && (dateChanges || heading is not null);
            return (DateColumnKind.Date, dates, datesRows ? FullDateWeight : DoubtfulDateWeight);
        }

        if (headedYears > 0)
            return (DateColumnKind.HeadedYear, headedYears, HeadedYearWeight);

        bool mostFollowOn = 2 * yearsNextToLast > bareYears;
        if (mostFollowOn && 2 * bareYears > serials)
            return (DateColumnKind.Year, bareYears, WeightOfYears());
        return (DateColumnKind.Serial, serials, OtherHeadedWeight);
    }

    private double WeightOfYears()
    {
        if (heading is not null)
            return OtherHeadedWeight;
        return yearChanges ? BareYearWeight : ConstantYearWeight;
    }

    private void AddHeading(ReadOnlySpan<char> cell)
    {
        heading = TimeVocabulary.PartOf(cell) ?? heading;
        if (dates == 0)
            headingNamesStatistic = HeadingVocabulary.NamesStatistic(Words.Of(cell));
    }

    private void AddDate(WrittenDate date)
    {
        dates++;
        dateChanges |= lastDate is { } last && last != date;
        lastDate = date;
    }

    private void AddBareYear(int year)
    {
        int change = year - (lastYear ?? year);
        bareYears++;
        if (Math.Abs(change) <= 1)
            yearsNextToLast++;
        yearChanges |= change != 0;
        lastYear = year;
    }

    // These look like any other number, and so count only under a heading.
    private void AddHeadedNumber(ReadOnlySpan<char> cell)
    {
        if (heading == TimePart.Year && YearText.Parse(cell, isHeaded: true) is not null)
            headedYears++;
        if (heading == TimePart.Date && DateColumn.IsSerial(NumberText.Parse(cell, '.')))
            serials++;

        bool mayBeDecimalYear = heading is TimePart.Date or TimePart.Year or TimePart.Clock;
        if (mayBeDecimalYear && YearText.ParseDecimal(cell) is { } date)
        {
            decimalYears++;
            if (date.Month > 1)
                decimalYearsWithFraction++;
        }
    }
}
