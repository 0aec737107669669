namespace WaterSim.Hydrology.Records.Reading.Series;

/// <summary>
/// Series that share some rows of a table, in the order of the file and not yet on a calendar. Nothing is copied for
/// them, so a long table's series all have the same times and values, and differ in their rows.
/// </summary>
/// <param name="Columns">Each has one value for each of the table's rows.</param>
internal sealed record Readings(RowTimes Times, IndexList Rows, RecordColumn[] Columns)
{
    public bool HasValues()
    {
        foreach (var column in Columns)
        {
            foreach (int row in Rows)
            {
                if (double.IsFinite(column.Values[row]))
                    return true;
            }
        }

        return false;
    }

    /// <summary>The rows with the first date and the last.</summary>
    public (int Earliest, int Latest) Ends()
    {
        var dates = Times.Dates;
        int earliest = Rows[0];
        int latest = Rows[0];
        foreach (int row in Rows)
        {
            if (dates[row].WholeDay < dates[earliest].WholeDay)
                earliest = row;
            if (dates[row].WholeDay > dates[latest].WholeDay)
                latest = row;
        }

        return (earliest, latest);
    }
}
