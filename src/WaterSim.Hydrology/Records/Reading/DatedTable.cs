namespace WaterSim.Hydrology.Records.Reading;

/// <summary>Dated rows under one heading.</summary>
/// <param name="Headings">Empty if there are none.</param>
/// <param name="Units">The row of units under the headings; empty if there is none.</param>
/// <param name="Preamble">The text above those.</param>
internal sealed record DatedTable(List<int> Lines, string[] Headings, string[] Units, List<string> Preamble)
{
    public string Heading(int column) => Headings.ElementAtOrDefault(column) ?? "";

    public Caption Caption(int column) =>
        new(Legend(Heading(column)) ?? Heading(column), Units.ElementAtOrDefault(column) ?? "");

    /// <summary>
    /// The columns with the same heading of time as this one, itself included, if they are far enough apart to have
    /// values between them.
    /// </summary>
    public int[] HeadedLike(int column)
    {
        // pandas numbers a repeated heading: "Date.1".
        string Plain(int each) => Heading(each).TrimEnd(".0123456789".ToCharArray());
        int[] alike = [.. Enumerable.Range(0, Headings.Length).Where(other => Plain(other) == Plain(column))];
        return
            Vocabulary.TimePartOf(Plain(column)) is not null
            && alike.Zip(alike.Skip(1)).All(pair => pair.Second - pair.First > alike[0] + 1)
            ? alike
            : [];
    }

    // A heading made of codes, such as 5707_00060_00003, is explained by the line above that has them all.
    private string? Legend(string heading)
    {
        string[] codes = Vocabulary.Words(heading);
        return codes.Length > 1 && codes.All(code => code.All(char.IsAsciiDigit))
            ? Preamble.Find(line => codes.All(Vocabulary.Words(line).Contains))
            : null;
    }
}
