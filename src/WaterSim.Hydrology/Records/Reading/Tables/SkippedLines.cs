using WaterSim.Core.Input;
using WaterSim.Hydrology.Records.Reading.Dates;

namespace WaterSim.Hydrology.Records.Reading.Tables;

/// <summary>
/// Looks at the lines that are not read as data. One with values but no readable date is a damaged row or a summary.
/// </summary>
internal sealed class SkippedLines(Cells cells, DateColumn dateColumn, ReadingNotes notes)
{
    // As many as a month's short name has.
    private const int MaxLettersInDate = 3;

    private const int MinLettersInWord = 3;

    private readonly Sheet sheet = cells.Sheet;

    /// <summary>Of the lines before the first table or after the last, only the one next to the data matters.</summary>
    public void CheckOutsideTable(int from, int until)
    {
        if (from >= until)
            return;

        bool followsData = from > 0;
        int line = followsData ? from : until - 1;
        if (!IsUndatedText(line))
            return;

        var (date, hasValues) = Read(line);
        if (hasValues && !IsWord(date))
            WarnOfNumbers(line);
    }

    /// <exception cref="InputException">One of the lines is a row with a damaged date.</exception>
    public void CheckWithinTable(int from, int until)
    {
        for (int line = from; line < until; line++)
        {
            if (!IsUndatedText(line))
                continue;

            var (date, hasValues) = Read(line);
            bool looksLikeDate = NumberText.HasDigit(date) && date.Count(char.IsLetter) <= MaxLettersInDate;
            if (hasValues && looksLikeDate)
            {
                throw new InputException(
                    cells.At(dateColumn.Index),
                    $"\"{date}\" is not a {(dateColumn.IsYear ? "year" : "date")} like those around it.",
                    "Correct it, or start the line with # to leave it out."
                );
            }

            if ((hasValues && !IsWord(date)) || NumberText.StartsWithDigit(date))
                WarnOfNumbers(line);
            else
                notes.Note($"Line {sheet.NumberOf(line)} has no date, and was left out.");
        }
    }

    // Such as "Mean", which heads a summary.
    private static bool IsWord(string text) =>
        text.Count(char.IsLetter) >= MinLettersInWord && !NumberText.HasDigit(text);

    private bool IsUndatedText(int line) =>
        !sheet.IsBlank(line) && !sheet.IsComment(line) && dateColumn.DateOn(cells, line) is null;

    // What stands in place of the date, and whether any other cell is a number.
    private (string Date, bool HasValues) Read(int line)
    {
        var others = cells.Split(line).Texts().Where((_, column) => column != dateColumn.Index);
        return (cells.Text(dateColumn.Index), others.Any(text => NumberText.IsNumber(text)));
    }

    private void WarnOfNumbers(int line) =>
        notes.Warn($"Line {sheet.NumberOf(line)} has numbers but no date that can be read, and was left out.");
}
