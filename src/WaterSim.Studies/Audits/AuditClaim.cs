namespace WaterSim.Studies.Audits;

/// <summary>What a question claims, as an audit tests it.</summary>
/// <param name="Criterion">Completes "a run is right if it ...".</param>
/// <param name="Promised">The probability of that; null if none is promised.</param>
internal sealed record AuditClaim(string Criterion, double? Promised)
{
    /// <summary>Whether the claim is about the means of one endless run, not those of a replication.</summary>
    public bool OnLongRuns { get; init; }
}
