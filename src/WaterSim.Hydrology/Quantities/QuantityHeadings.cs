using System.Text.RegularExpressions;
using WaterSim.Hydrology.Records;
using WaterSim.Hydrology.Records.Reading.Headings;
using WaterSim.Hydrology.Units;

namespace WaterSim.Hydrology.Quantities;

/// <summary>Tells a flow from a depth or a level by a column's heading and unit.</summary>
internal static partial class QuantityHeadings
{
    private const string DepthWords =
        " precipitation precip prec prcp ppt rain rainfall snowfall "
        + "evaporation evap evapotranspiration pet peti aet eto et0 etp etr "
        + "niederschlag regen verdunstung pluie precipitations precipitacion lluvia evaporacion "
        + "precipitacao chuva evaporacao pioggia precipitazione neerslag verdamping nedbor nederbord opad srazky ";

    // These mean rain or evaporation only as a whole heading.
    private const string DepthAbbreviations = " pr rr et pe tp ";

    private const string LevelWords =
        " temperature temp tmax tmin tmean tavg tair tas temperatur temperatura 00010 "
        + "price prices cost costs tariff preis prix precio preco prezzo "
        + "level stage height elevation 00065 storage contents moisture swe snowpack "
        + "wasserstand hauteur niveau nivel cota livello vannstand vattenstand "
        + "humidity pressure salinity concentration population ";

    // These make a level of any depth: "cumulative rain", "evaporation factor".
    private const string RatioWords = " cumulative factor coefficient fraction share ratio index anomaly ";

    private const string PlaceWords = " river creek brook fork lake falls at near nr ";

    private const string UseWords =
        " demand demands abstraction withdrawal consumption requirement target bedarf demanda demande ";

    /// <param name="unitCell">What stands under its heading in a row of units.</param>
    public static ColumnQuantity Of(RecordColumn column, string unitCell = "")
    {
        var caption = new Caption(column.Name, unitCell);
        string[] words = HeadingVocabulary.WithoutPlaceNames(Words.Of(column.Name));
        var depthUnit = DepthUnit.AtEndOf(unitCell) ?? DepthUnit.AtEndOf(column.Name);
        var depth = new ColumnQuantity(QuantityKind.Depth) { DepthUnit = depthUnit };

        // The only column of a file is a flow if it is given a flow's unit, whatever its name.
        bool isGivenAsFlow = column is { Kind: ColumnKind.Flow, Unit: not null } && caption.Unit is null;
        if (isGivenAsFlow && (caption.IsOtherQuantity || depthUnit is not null))
            return ColumnQuantity.RiverFlow;

        if (HeadingVocabulary.NamesFlow(words) && column.Kind != ColumnKind.Other)
            return depthUnit is null ? FlowNamed(words) : depth with { FollowsClimate = true };
        if (caption.Unit is { IsRate: true })
            return FlowNamed(words);

        if (NamesDepth(words))
        {
            if (Words.AnyIn(words, RatioWords))
                return ColumnQuantity.Level;
            return caption.Unit is null ? depth : FlowNamed(words);
        }

        if (NamesLevel(words) || HasUnitOfLevel(column, unitCell))
            return ColumnQuantity.Level;
        if (depthUnit is not null && (depthUnit.Length != "cm" || depthUnit.Per is not null))
            return depth;
        return column.Kind == ColumnKind.Other ? ColumnQuantity.Level : FlowNamed(words);
    }

    private static ColumnQuantity FlowNamed(string[] words)
    {
        bool isRiver = !Words.AnyIn(words, UseWords) && !NamesDepth(words);
        return new ColumnQuantity(QuantityKind.Flow) { FollowsClimate = isRiver };
    }

    private static bool NamesDepth(string[] words) =>
        Words.AnyIn(words, DepthWords) || (words.Length == 1 && Words.IsIn(words[0], DepthAbbreviations));

    // The Price River is a site, and a lake's level is not.
    private static bool NamesLevel(string[] words)
    {
        bool StartsPlaceName(int i) =>
            i + 1 < words.Length && words[i] == "price" && Words.IsIn(words[i + 1], PlaceWords);

        return words.Where((_, i) => !StartsPlaceName(i)).Any(word => Words.IsIn(word, LevelWords));
    }

    // A site may be called "Gauge (C)".
    private static bool HasUnitOfLevel(RecordColumn column, string unitCell) =>
        Currency().IsMatch(column.Name + unitCell)
        || (column.Kind != ColumnKind.Flow && (Temperature().IsMatch(column.Name) || Temperature().IsMatch(unitCell)));

    [GeneratedRegex(@"[$€£¥]|\b(USD|EUR|GBP|AUD|CAD|CHF)\b")]
    private static partial Regex Currency();

    [GeneratedRegex(@"(^|[(\[])[°º]?[CFK][)\]]?$")]
    private static partial Regex Temperature();
}
