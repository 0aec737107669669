namespace WaterSim.Hydrology.Fitting;

/// <summary>The kinds of flow model that can be asked for in a fit.</summary>
internal enum ModelFamily
{
    Auto,
    Arma,
    PeriodicAr,
    ThomasFiering,
    NormalScores,

    /// <summary>Fractional Gaussian noise.</summary>
    Fgn,

    BlockBootstrap,
    NearestNeighbour,
}
