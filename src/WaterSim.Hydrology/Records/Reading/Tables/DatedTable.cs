using WaterSim.Hydrology.Records.Reading.Dates;
using WaterSim.Hydrology.Records.Reading.Headings;

namespace WaterSim.Hydrology.Records.Reading.Tables;

/// <summary>Dated rows under one row of headings.</summary>
/// <param name="Cells">Splits its lines. Other tables of the sheet may share it.</param>
/// <param name="Headings">Empty if there are none.</param>
/// <param name="Units">The row of units under the headings; empty if there is none.</param>
/// <param name="Preamble">The text above those.</param>
internal sealed record DatedTable(
    Cells Cells,
    DateColumn DateColumn,
    IndexList Lines,
    string[] Headings,
    string[] Units,
    List<string> Preamble
)
{
    public bool HasHeadings => Headings.Length > 0;

    /// <summary>Empty if the column has none.</summary>
    public string Heading(int column) => Headings.ElementAtOrDefault(column) ?? "";

    public string[] HeadingWords(int column) => Words.Of(Heading(column));

    public Caption Caption(int column) =>
        new(Legend(Heading(column)) ?? Heading(column), Units.ElementAtOrDefault(column) ?? "");

    public bool FirstRowHasNumber(int column) => NumberText.IsNumber(Cells.Split(Lines[0])[column]);

    /// <summary>
    /// The columns with the date column's heading, itself included. None unless that names a time, and they are far
    /// enough apart to have values between them.
    /// </summary>
    public int[] ColumnsHeadedLikeDate()
    {
        // pandas numbers a repeated heading: "Date.1".
        string Unnumbered(int column) => Heading(column).TrimEnd(".0123456789".ToCharArray());

        string heading = Unnumbered(DateColumn.Index);
        if (!TimeVocabulary.NamesTime(heading))
            return [];

        int[] alike = [.. Enumerable.Range(0, Headings.Length).Where(column => Unnumbered(column) == heading)];

        // Each table has as many columns before its dates as the first has, and at least one after.
        for (int i = 1; i < alike.Length; i++)
        {
            int width = alike[i] - alike[i - 1];
            if (width <= alike[0] + 1)
                return [];
        }

        return alike;
    }

    // A heading made of codes, such as 5707_00060_00003, is explained by the line above that has them all.
    private string? Legend(string heading)
    {
        string[] codes = Words.Of(heading);
        bool isMadeOfCodes = codes.Length > 1 && codes.All(code => code.All(char.IsAsciiDigit));
        return isMadeOfCodes ? Preamble.Find(line => codes.All(Words.Of(line).Contains)) : null;
    }
}
