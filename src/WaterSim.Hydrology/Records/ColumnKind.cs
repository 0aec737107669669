namespace WaterSim.Hydrology.Records;

/// <summary>Whether a column of a record is taken as a site, from the most like a site's flow to the least.</summary>
internal enum ColumnKind
{
    /// <summary>A river's flow.</summary>
    Flow,

    /// <summary>Measured as flows are, but no site: a reservoir's release, a day's peak.</summary>
    OtherFlow,

    /// <summary>A level, a storage, the weather.</summary>
    Other,
}
