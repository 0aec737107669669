namespace WaterSim.Hydrology.Records.Reading.Headings;

/// <summary>
/// The words by which a heading says what its column holds, in the main European languages. Each method takes the
/// heading's <see cref="Words"/>. The five-digit words are the USGS's codes of quantities and statistics.
/// </summary>
internal static class HeadingVocabulary
{
    // Whole headings, with their words run together.
    private const string KeyHeadings =
        " id site station gauge gage river name scenario series "
        + "param parameter variable estacion estacao messstelle "
        + "siteid siteno stationid stationnumber gaugeid staid estacaocodigo nivelconsistencia "
        + "stationsnummer stationsname codestation monitoringlocationid sensornumber sensortype ";

    private const string TraceHeadings =
        " trace member realization realisation replicate replication ensemblemember ensmember ";

    private const string LabelHeadings = " lat lon latitude longitude easting northing objectid count countnu ";

    private const string LastWordsOfLabels =
        " cd code codes id qf flag flags quality qual qc qcode qualifier qualifiers sym symbol "
        + "status grade approval remark remarks comment comments ";

    private const string FirstWordsOfLabels =
        " flag quality qual qc qualite qualitat kvalitet calidad code codigo "
        + "statut qualification methode method interpolation ";

    private const string FlowWords =
        " flow flows inflow inflows discharge streamflow runoff q mq qmean qobs qsim 00060 "
        + "abfluss durchfluss zufluss debit debi caudal vazao portata afvoer "
        + "vannforing vattenforing virtaama przeplyw prutok ";

    private const string ValueWords =
        " value values wert valeur valor valore resultat result "
        + "mean average avg mittelwert mittel moyenne moyen media medio ";

    private const string InflowWords = " inflow inflows zufluss ";
    private const string OutflowWords =
        " outflow release releases spill evap evaporation demand abstraction withdrawal ";

    private const string StatisticWords =
        " max min maximum minimum maxima minima maximo minimo peak highest lowest qmax qmin hq nq 00001 00002 "
        + "median percentile std stdev stddev deviation error uncertainty anomaly cumulative moving rolling baseflow ";

    private const string CountWords =
        " count nobs readings percent pct complete completeness coverage missing rank anzahl ";

    private const string OtherQuantityWords =
        " storage sto contents capacity level stage height 00065 elevation elev ele altitude area depth "
        + "precipitation precip prcp rain rainfall temperature temp tmax tmin 00010 evap evaporation pet "
        + "velocity conductance turbidity ph oxygen "
        + "wasserstand niederschlag hauteur nivel cota altura niveau livello vannstand vattenstand "
        + "humidity wind windspeed radiation rad srad swe snow peti ";

    private const string UnitWords = " unit units einheit unite unidad unidade unita eenheid enhet parametereinheit ";

    /// <summary>Leaves out a word such as the first of "Wind River", which says nothing of what is measured.</summary>
    public static string[] WithoutPlaceNames(string[] words)
    {
        bool StartsPlaceName(int i) =>
            i + 1 < words.Length
            && Words.IsIn(words[i + 1], " river creek brook fork falls hill bridge springs ")
            && Words.IsIn(words[i], " wind snow rain peak level ");

        return [.. words.Where((_, i) => !StartsPlaceName(i))];
    }

    /// <summary>Heads a column that says which series a row belongs to.</summary>
    public static bool IsKey(string[] words)
    {
        if (Words.IsIn(string.Concat(words), KeyHeadings) || NamesTrace(words))
            return true;

        // Such as "USGS site no".
        return words.Length >= 2
            && Words.IsIn(words[^1], " id no nr number code cd name ")
            && Words.IsIn(words[^2], " site station gauge gage parameter ts ");
    }

    /// <summary>Heads the key of an ensemble's traces, as "trace" or "member_id" does.</summary>
    public static bool NamesTrace(string[] words)
    {
        bool hasSuffix = words.Length > 1 && Words.IsIn(words[^1], " id no nr number index ");
        return Words.IsIn(string.Concat(hasSuffix ? words[..^1] : words), TraceHeadings);
    }

    /// <summary>Heads one trace of an ensemble, as "Trace 3" or "member_01" does.</summary>
    public static bool NamesOneTrace(string[] words)
    {
        string joined = string.Concat(words);
        int digits = NumberText.TrailingDigits(joined);
        return digits > 0 && Words.IsIn(joined[..^digits], TraceHeadings + "ens ensemble ");
    }

    /// <summary>Heads a key that says where a row was measured, and not what was.</summary>
    public static bool NamesStation(string[] words)
    {
        static bool NamesQuantity(string word) =>
            word.StartsWith("param") || word is "variable" or "series" or "sensor" or "ts";

        return IsKey(words) && !Array.Exists(words, NamesQuantity);
    }

    /// <summary>Heads a column of flags, codes or coordinates.</summary>
    public static bool IsLabel(string[] words)
    {
        // A long name that ends in ID is a place in Idaho.
        bool isPlaceName = words.Length > 4 && words[^1] == "id";
        if (words.Length == 0 || isPlaceName)
            return false;

        return Words.IsIn(words[^1], LastWordsOfLabels)
            || Words.IsIn(words[0], FirstWordsOfLabels)
            || Words.IsIn(string.Concat(words), LabelHeadings);
    }

    /// <summary>Could head a column that numbers the rows. pandas calls a nameless one "Unnamed: 0".</summary>
    public static bool IsRowNumber(string[] words)
    {
        if (words.Length == 0 || words[0] == "unnamed")
            return true;
        return words.Length == 1 && Words.IsIn(words[0], " index idx row no nr n step x t ");
    }

    public static bool NamesFlow(string[] words) => Words.AnyIn(words, FlowWords);

    public static bool NamesValue(string[] words) => Words.AnyIn(words, ValueWords);

    public static bool NamesInflow(string[] words) => Words.AnyIn(words, InflowWords);

    public static bool NamesOutflow(string[] words) => Words.AnyIn(words, OutflowWords);

    public static bool NamesStatistic(string[] words)
    {
        bool isTotal = words is ["total" or "sum"];
        bool isMovingMean = words is ["7" or "10" or "30", "day" or "year", ..];
        bool isBound = Words.AnyIn(words, " lower upper ") && Words.AnyIn(words, " 90 95 bound limit ci ");
        return isTotal || isMovingMean || isBound || Words.AnyIn(words, StatisticWords);
    }

    /// <summary>A flow over the area that it drains.</summary>
    public static bool NamesDepth(string[] words) => NamesFlow(words) && Words.AnyIn(words, " spec specific km2 mm ");

    /// <summary>A count or share, even if it is one of flows.</summary>
    public static bool NamesCount(string[] words) => Words.AnyIn(words, CountWords);

    public static bool NamesOtherQuantity(string[] words) => Words.AnyIn(words, OtherQuantityWords);

    public static bool NamesUnit(string[] words) => Words.AnyIn(words, UnitWords);
}
