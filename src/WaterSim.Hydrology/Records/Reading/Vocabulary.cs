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
    private const string Accented = "àáâãäåçèéêëìíîïñòóôõöøùúûüł", Plain = "aaaaaaceeeeiiiinoooooouuuul";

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
        " year years yr yyyy yy wy wateryear hydrologicalyear calendaryear jahr annee an ano anno jaar ",
        " month months mon mnth mo mm monat mois mes mese maand ",
        " day days dy dd tag jour dia giorno dag ",
        " doy jday julian julianday dayofyear yday ",
        " week wk woche semaine semana ",
        " time hhmm hhmmss hour hr minute uhrzeit heure hora tz timezone ",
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
        const int Shortest = 3, Longest = 10;
        word = word.TrimEnd('.');
        if (word.Length is < Shortest or > Longest || word.Contains(' '))
            return 0;

        string start = " " + Fold(word);
        int first = Array.FindIndex(Months, names => names.Contains(start, StringComparison.Ordinal));
        return first == Array.FindLastIndex(Months, names => names.Contains(start, StringComparison.Ordinal)) ? first + 1 : 0;
    }

    public static TimePart? TimePartOf(ReadOnlySpan<char> heading)
    {
        const int Longest = 40;
        if (heading.Length is 0 or > Longest)
            return null;

        // "Date (UTC)" is a date, and USGS writes "year_nu".
        int bracket = heading.IndexOfAny('(', '[');
        string[] words = Words(bracket > 0 ? heading[..bracket] : heading);
        string whole = string.Concat(words is [_, "nu" or "no" or "number" or "name" or "time" or "utc"] ? words[..1] : words);
        int part = Array.FindIndex(TimeHeadings, names => Has(names, whole));
        return part >= 0 ? (TimePart)part : null;
    }

    /// <summary>Small words that a written date may hold.</summary>
    public static bool IsDateFiller(ReadOnlySpan<char> word) =>
        Has(" st nd rd th de del of m mon tue wed thu fri sat sun monday tuesday wednesday thursday friday saturday sunday 年 月 日 년 월 일 ", Fold(word));

    /// <summary>Heads a column that says which series a row belongs to.</summary>
    public static bool IsKey(string[] words) =>
        Has(" id site station gauge gage river name trace scenario member realization realisation series param parameter variable estacion estacao messstelle ", string.Concat(words))
        || (words is [.., var kind, "id" or "no" or "nr" or "number" or "code" or "cd" or "name"] && Has(" site station gauge gage parameter ts ", kind))
        || Has(" siteid siteno stationid stationnumber gaugeid staid estacaocodigo nivelconsistencia stationsnummer stationsname codestation monitoringlocationid sensornumber sensortype ", string.Concat(words));

    /// <summary>Heads a column of flags, codes or coordinates.</summary>
    public static bool IsLabel(string[] words) =>
        words.Length > 0
        && (Has(" cd code codes id flag flags quality qual qc qcode qualifier qualifiers sym symbol status grade approval remark remarks comment comments ", words[^1])
            || Has(" flag quality qual qc qualite qualitat kvalitet calidad code codigo statut qualification methode method interpolation ", words[0])
            || Has(" lat lon latitude longitude count countnu ", string.Concat(words)));

    public static bool IsCounter(string[] words) => words is [] or ["index" or "idx" or "row" or "no" or "nr" or "n" or "step" or "x" or "t"] or ["unnamed", ..];

    public static bool NamesFlow(string[] words) =>
        HasAny(" flow flows inflow inflows discharge streamflow runoff q abfluss durchfluss debit qobs caudal vazao portata afvoer vannforing vattenforing przeplyw ", words);

    public static bool NamesValue(string[] words) => HasAny(" value values wert valeur valor valore resultat result ", words);

    public static bool NamesInflow(string[] words) => HasAny(" inflow inflows zufluss ", words);

    public static bool NamesOutflow(string[] words) => HasAny(" outflow release releases spill evap evaporation ", words);

    public static bool NamesMean(string[] words) => HasAny(" mean average avg mittelwert mittel moyenne moyen media medio ", words);

    public static bool NamesExtreme(string[] words) => HasAny(" max min maximum minimum maxima minima maximo minimo peak ", words);

    public static bool NamesOtherQuantity(string[] words) => HasAny(
        " storage sto level stage height elevation elev ele depth precipitation precip prcp rain rainfall temperature temp tmax tmin evap evaporation pet "
        + "conductance turbidity ph oxygen wasserstand niederschlag hauteur nivel cota altura niveau livello vannstand vattenstand "
        + "humidity wind windspeed radiation rad srad swe snow peti ",
        words);

    public static bool NamesUnit(string[] words) => HasAny(" unit units einheit unite unidad unidade unita eenheid enhet parametereinheit ", words);

    private static bool HasAny(string list, string[] words) => Array.Exists(words, word => Has(list, word));

    private static bool Has(string list, string word) => list.Contains($" {word} ", StringComparison.Ordinal);
}
