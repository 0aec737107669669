using WaterSim.Hydrology.Records;

namespace WaterSim.Hydrology.Adequacy;

/// <summary>The tests of one site's record, and of a model's residuals there.</summary>
/// <param name="AnnualFlows">For the years of <see cref="FlowProfile.Years"/>.</param>
/// <param name="Portmanteau">Null if the model has no residuals to test.</param>
/// <param name="Trend">Null, like <paramref name="Change"/>, with too few whole years.</param>
internal sealed record SiteReview(
    RecordColumn Column,
    double[] AnnualFlows,
    PortmanteauTest? Portmanteau,
    MannKendallTest? Trend,
    PettittTest? Change
);
