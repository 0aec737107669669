using WaterSim.Documents.Fields;

namespace WaterSim.Network.Reading;

/// <summary>Reads the plain keys that nodes and links have in common.</summary>
internal static class SharedKeys
{
    private const int MaxPriority = 1_000;
    private const int MaxTravelTime = 1_000;

    public static int? Priority(Field? field) => (int?)field?.Integer(1, MaxPriority);

    /// <param name="least">In steps. It is also the default.</param>
    public static int TravelTime(Field? field, int least) => (int)(field?.Integer(least, MaxTravelTime) ?? least);

    /// <summary>Reports a penalty that is given without the key for which it would be charged.</summary>
    public static void CheckPenaltyApplies(Field? penalty, Section keys, string neededKey)
    {
        if (penalty is not null && keys[neededKey] is null)
            penalty.Error($"\"{penalty.Name}\" has no \"{neededKey}\" to apply to.", "Add one, or remove this.");
    }
}
