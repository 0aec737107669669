using System.Diagnostics;
using WaterSim.Hydrology.Models;

namespace WaterSim.Inflows.ModelFiles;

/// <summary>The words for <c>kind</c> in a stated flow model.</summary>
internal static class StatedKinds
{
    public const string Arma = "arma";
    public const string Fgn = "fgn";
    public const string PeriodicAr = "periodic-ar";
    public const string NormalScores = "normal-scores";
    public const string Fragments = "fragments";
    public const string BlockBootstrap = "block-bootstrap";
    public const string NearestNeighbour = "nearest-neighbour";

    public static string[] All { get; } =
    [Arma, Fgn, PeriodicAr, NormalScores, Fragments, BlockBootstrap, NearestNeighbour];

    public static string Of(FlowModel model) =>
        model switch
        {
            ArmaModel => Arma,
            FractionalModel => Fgn,
            PeriodicModel periodic => periodic.IsNormalScores ? NormalScores : PeriodicAr,
            FragmentsModel => Fragments,
            BootstrapModel bootstrap => bootstrap.Neighbours is null ? BlockBootstrap : NearestNeighbour,
            _ => throw new UnreachableException(),
        };
}
