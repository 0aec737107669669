namespace WaterSim.Hydrology.Records;

/// <summary>What a column of a record measures, from the most like a site's flow to the least.</summary>
internal enum ColumnKind
{
    /// <summary>A river's flow.</summary>
    Flow,

    /// <summary>Measured as flows are, but no site: a reservoir's release, a day's peak.</summary>
    OtherFlow,

    /// <summary>A level, a storage, the weather. Never summed or converted.</summary>
    Other,
}
