namespace WaterSim.Hydrology.Records.Reading;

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

/// <summary>The words by which headings and dates are understood, in the main European languages.</summary>
internal static class Vocabulary
{
    private const string Accented = "àáâãäåçèéêëìíîïñòóôõöøùúûüł",
        Plain = "aaaaaaceeeeiiiinoooooouuuul";
    private const string WaterYears =
        " wy wateryear wateryr hydrologicalyear hydrologicyear hydroyear hydyear abflussjahr hydrologischesjahr anneehydrologique anohidrologico ";

    // A month is known by any start of one of its names that is three letters or more, and fits no other month.
    private static readonly string[] Months =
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

    private static readonly string[] TimeHeadings =
    [
        " date dates datetime datum fecha data timestamp period yyyymmdd yyyymm yearmonth zeit zeitstempel tidspunkt dato ",
        " year years yr yyyy yy calendaryear jahr annee an ano anno jaar rok" + WaterYears,
        " month months mon mnth mo mm monat mois mes mese maand ",
        " day days dy dd tag jour dia giorno dag ",
        " doy jday julian julianday dayofyear yday ",
        " week wk woche semaine semana ",
        " time hhmm hhmmss hour hr hh minute uhrzeit heure hora tz timezone ",
    ];

    /// <summary>Lower case, with no accents.</summary>
    public static string Fold(ReadOnlySpan<char> text)
    {
        char[] letters = text.ToArray();
        foreach (ref char letter in letters.AsSpan())
        {
            letter = char.ToLowerInvariant(letter);
            letter = Accented.IndexOf(letter) is >= 0 and var at ? Plain[at] : letter;
        }

        return new string(letters);
    }

    /// <summary>The folded runs of letters and digits.</summary>
    public static string[] Words(ReadOnlySpan<char> text)
    {
        char[] letters = Fold(text).ToCharArray();
        foreach (ref char letter in letters.AsSpan())
            letter = char.IsLetterOrDigit(letter) ? letter : ' ';
        return new string(letters).Split(' ', StringSplitOptions.RemoveEmptyEntries);
    }

    /// <summary>From 1; 0 if the word is no month.</summary>
    public static int MonthOf(ReadOnlySpan<char> word)
    {
        const int Shortest = 3,
            Longest = 10;
        word = word.TrimEnd('.');
        if (word.Length is < Shortest or > Longest || word.Contains(' '))
            return 0;

        string start = " " + Fold(word);
        int first = Array.FindIndex(Months, names => names.Contains(start, StringComparison.Ordinal));
        return first == Array.FindLastIndex(Months, names => names.Contains(start, StringComparison.Ordinal))
            ? first + 1
            : 0;
    }

    public static TimePart? TimePartOf(ReadOnlySpan<char> heading)
    {
        const int Longest = 40;
        if (heading.Length is 0 or > Longest)
            return null;

        // "Date (UTC)" is a date, and USGS writes "year_nu".
        int bracket = heading.IndexOfAny('(', '[');
        string[] words = Words(bracket > 0 ? heading[..bracket] : heading);
        string whole = string.Concat(
            words is [_, "nu" or "no" or "number" or "name" or "time" or "utc"] ? words[..1] : words
        );
        int part = Array.FindIndex(TimeHeadings, names => Has(names, whole));
        return part >= 0 ? (TimePart)part : null;
    }

    public static bool NamesWaterYear(string heading) => Has(WaterYears, string.Concat(Words(heading)));

    public static bool NamesWholeYear(ReadOnlySpan<char> cell) =>
        !NumberText.HasDigit(cell) && HasAny(" annual ann year total sum mean average jahr annee anual ", Words(cell));

    /// <summary>Whether headings that are this and a number, from 1 to 12, are months rather than sites.</summary>
    public static bool MayNumberMonths(string stem) =>
        TimePartOf(stem) == TimePart.Month || Has("  m q v x flow value 月 월 ", string.Concat(Words(stem)));

    /// <summary>Leaves out a word such as the first of "Wind River", which says nothing of what is measured.</summary>
    public static string[] WithoutPlaceNames(string[] words) =>
        [
            .. words.Where(
                (word, i) =>
                    !(
                        i + 1 < words.Length
                        && Has(" river creek brook fork falls hill bridge springs ", words[i + 1])
                        && Has(" wind snow rain peak level ", word)
                    )
            ),
        ];

    /// <summary>Small words that a written date may hold.</summary>
    public static bool IsDateFiller(ReadOnlySpan<char> word) =>
        Has(
            " st nd rd th de del of m mon tue wed thu fri sat sun monday tuesday wednesday thursday friday saturday sunday 年 月 日 년 월 일 ",
            Fold(word)
        );

    /// <summary>Heads a column that says which series a row belongs to.</summary>
    public static bool IsKey(string[] words) =>
        Has(
            " id site station gauge gage river name trace scenario member realization realisation series param parameter variable estacion estacao messstelle ",
            string.Concat(words)
        )
        || (
            words is [.., var kind, "id" or "no" or "nr" or "number" or "code" or "cd" or "name"]
            && Has(" site station gauge gage parameter ts ", kind)
        )
        || Has(
            " siteid siteno stationid stationnumber gaugeid staid estacaocodigo nivelconsistencia stationsnummer stationsname codestation monitoringlocationid sensornumber sensortype ",
            string.Concat(words)
        );

    public static bool NamesStation(string[] words) =>
        IsKey(words)
        && !Array.Exists(words, word => word.StartsWith("param") || word is "variable" or "series" or "sensor" or "ts");

    /// <summary>
    /// Heads a column of flags, codes or coordinates. A long name that ends in ID is a place in Idaho.
    /// </summary>
    public static bool IsLabel(string[] words) =>
        words is not ([] or [_, _, _, _, .., "id"])
        && (
            Has(
                " cd code codes id qf flag flags quality qual qc qcode qualifier qualifiers sym symbol status grade approval remark remarks comment comments ",
                words[^1]
            )
            || Has(
                " flag quality qual qc qualite qualitat kvalitet calidad code codigo statut qualification methode method interpolation ",
                words[0]
            )
            || Has(" lat lon latitude longitude easting northing objectid count countnu ", string.Concat(words))
        );

    public static bool IsCounter(string[] words) =>
        words is [] or ["index" or "idx" or "row" or "no" or "nr" or "n" or "step" or "x" or "t"] or ["unnamed", ..];

    // The five-digit words are the USGS's codes of quantities and statistics.
    public static bool NamesFlow(string[] words) =>
        HasAny(
            " flow flows inflow inflows discharge streamflow runoff q mq qmean qobs qsim 00060 abfluss durchfluss zufluss debit debi caudal vazao portata afvoer "
                + "vannforing vattenforing virtaama przeplyw prutok ",
            words
        );

    public static bool NamesValue(string[] words) =>
        HasAny(
            " value values wert valeur valor valore resultat result mean average avg mittelwert mittel moyenne moyen media medio ",
            words
        );

    public static bool NamesInflow(string[] words) => HasAny(" inflow inflows zufluss ", words);

    public static bool NamesOutflow(string[] words) =>
        HasAny(" outflow release releases spill evap evaporation demand abstraction withdrawal ", words);

    public static bool NamesStatistic(string[] words) =>
        words is ["total" or "sum"]
        || words is ["7" or "10" or "30", "day" or "year", ..]
        || (HasAny(" lower upper ", words) && HasAny(" 90 95 bound limit ci ", words))
        || HasAny(
            " max min maximum minimum maxima minima maximo minimo peak highest lowest qmax qmin hq nq 00001 00002 median percentile "
                + "std stdev stddev deviation error uncertainty anomaly cumulative moving rolling baseflow ",
            words
        );

    /// <summary>A flow over the area that it drains.</summary>
    public static bool NamesDepth(string[] words) => NamesFlow(words) && HasAny(" spec specific km2 mm ", words);

    /// <summary>A count or share, even if it is one of flows.</summary>
    public static bool NamesTally(string[] words) =>
        HasAny(" count nobs readings percent pct complete completeness coverage missing rank anzahl ", words);

    public static bool NamesOtherQuantity(string[] words) =>
        HasAny(
            " storage sto contents capacity level stage height 00065 elevation elev ele altitude area depth precipitation precip prcp rain rainfall "
                + "temperature temp tmax tmin 00010 evap evaporation pet velocity conductance turbidity ph oxygen "
                + "wasserstand niederschlag hauteur nivel cota altura niveau livello vannstand vattenstand humidity wind windspeed radiation rad srad swe snow peti ",
            words
        );

    public static bool NamesUnit(string[] words) =>
        HasAny(" unit units einheit unite unidad unidade unita eenheid enhet parametereinheit ", words);

    private static bool HasAny(string list, string[] words) => Array.Exists(words, word => Has(list, word));

    private static bool Has(string list, string word) => list.Contains($" {word} ", StringComparison.Ordinal);
}
