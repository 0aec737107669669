using WaterSim.Hydrology.Records.Reading.Headings;

namespace WaterSim.Hydrology.Records.Reading.Dates;

/// <summary>What a heading may say that its column holds of the time.</summary>
internal enum TimePart
{
    Date,
    Year,
    Month,
    Day,
    DayOfYear,
    Week,
    Clock,
}

/// <summary>The words of dates and of their headings, in the main European languages.</summary>
internal static class TimeVocabulary
{
    private const string WaterYearHeadings =
        " wy wateryear wateryr hydrologicalyear hydrologicyear hydroyear hydyear "
        + "abflussjahr hydrologischesjahr anneehydrologique anohidrologico ";

    private const string WholeYearWords = " annual ann year total sum mean average jahr annee anual ";
    private const string MonthStems = " m q v x flow value 月 월 ";

    private const string DateFillers =
        " st nd rd th de del of m mon tue wed thu fri sat sun "
        + "monday tuesday wednesday thursday friday saturday sunday 年 月 日 년 월 일 ";

    private static readonly string[] MonthNames =
    [
        " january januar janner janvier enero janeiro gennaio januari ",
        " february februar fevrier febrero fevereiro febbraio februari ",
        " march marz maerz mrz mars marzo marco maart mrt ",
        " april avril abril aprile ",
        " may mai mayo maio maggio mei maj ",
        " june juni juin junio junho giugno ",
        " july juli juillet julio julho luglio ",
        " august aout agosto augustus ",
        " september septembre septiembre setembro settembre ",
        " october oktober octobre octubre outubro ottobre ",
        " november novembre noviembre novembro ",
        " december dezember decembre diciembre dezembro dicembre desember ",
    ];

    // In the order of TimePart.
    private static readonly string[] PartHeadings =
    [
        " date dates datetime datum fecha data timestamp period yyyymmdd yyyymm yearmonth "
            + "zeit zeitstempel tidspunkt dato ",
        " year years yr yyyy yy calendaryear jahr annee an ano anno jaar rok" + WaterYearHeadings,
        " month months mon mnth mo mm monat mois mes mese maand ",
        " day days dy dd tag jour dia giorno dag ",
        " doy jday julian julianday dayofyear yday ",
        " week wk woche semaine semana ",
        " time hhmm hhmmss hour hr hh minute uhrzeit heure hora tz timezone ",
    ];

    /// <summary>
    /// From 1; 0 if the word is no month. A month is known by any start of one of its names that is three letters or
    /// more, and fits no other month.
    /// </summary>
    public static int MonthOf(ReadOnlySpan<char> word)
    {
        const int MinLength = 3;
        const int MaxLength = 10;
        word = word.TrimEnd('.');
        if (word.Length is < MinLength or > MaxLength || word.Contains(' '))
            return 0;

        // Every row of a file may name its month, so nothing is allocated.
        Span<char> start = stackalloc char[1 + word.Length];
        start[0] = ' ';
        Words.Fold(word, start[1..]);

        int found = 0;
        for (int month = 1; month <= MonthNames.Length; month++)
        {
            if (MonthNames[month - 1].AsSpan().IndexOf(start) < 0)
                continue;
            if (found > 0)
                return 0;
            found = month;
        }

        return found;
    }

    public static bool IsMonth(string word) => MonthOf(word) > 0;

    /// <summary>Null if the heading names no part of the time.</summary>
    public static TimePart? PartOf(ReadOnlySpan<char> heading)
    {
        const int MaxLength = 40;
        if (heading.Length is 0 or > MaxLength)
            return null;

        // "Date (UTC)" is a date, and USGS writes "year_nu".
        int bracket = heading.IndexOfAny('(', '[');
        string[] words = Words.Of(bracket > 0 ? heading[..bracket] : heading);
        bool hasSuffix = words.Length == 2 && words[1] is "nu" or "no" or "number" or "name" or "time" or "utc";
        string name = hasSuffix ? words[0] : string.Concat(words);

        int part = Array.FindIndex(PartHeadings, headings => Words.IsIn(name, headings));
        return part >= 0 ? (TimePart)part : null;
    }

    public static bool NamesTime(ReadOnlySpan<char> heading) => PartOf(heading) is not null;

    public static bool NamesWaterYear(string heading) => Words.IsIn(Words.Joined(heading), WaterYearHeadings);

    public static bool NamesWholeYear(ReadOnlySpan<char> cell) =>
        !NumberText.HasDigit(cell) && MonthOf(cell) == 0 && Words.AnyIn(Words.Of(cell), WholeYearWords);

    /// <summary>Whether headings that are this and a number, from 1 to 12, are months rather than sites.</summary>
    public static bool MayNumberMonths(string stem)
    {
        string word = Words.Joined(stem);
        return word.Length == 0 || Words.IsIn(word, MonthStems) || PartOf(stem) == TimePart.Month;
    }

    /// <summary>Small words that a written date may hold.</summary>
    public static bool IsDateFiller(ReadOnlySpan<char> word) => Words.IsIn(Words.Fold(word), DateFillers);
}
