namespace WaterSim.Experiments.Library;

/// <summary>The procedures that come with a guarantee.</summary>
public enum SelectionProcedure
{
    /// <summary>
    /// Lengthens a first stage that is too short, and then uses whichever valid procedure should need the least work.
    /// </summary>
    Auto,

    /// <summary>Two stages and weighted means, on independent random numbers.</summary>
    DudewiczDalal,

    /// <summary>Two stages and plain means, on independent random numbers.</summary>
    Rinott,

    /// <summary>
    /// Two stages on common random numbers. All differences between alternatives must have the same variance.
    /// </summary>
    NelsonMatejcik,

    /// <summary>Drops alternatives one by one as they fall behind.</summary>
    KimNelson,
}
