namespace WaterSim.Network.Reading;

/// <summary>The names being worked out, each for the one before. It catches a name that depends on itself.</summary>
/// <param name="plural">What the names are, such as "formulas".</param>
internal sealed class DefinitionChain(int maxLength, string plural)
{
    private readonly List<string> names = [];

    /// <summary>Why a name cannot be followed from here; null if it can.</summary>
    public string? FaultIn(string name)
    {
        if (names.Contains(name))
        {
            string cycle = string.Join(" -> ", names.SkipWhile(earlier => earlier != name));
            return $"\"{name}\" depends on itself: {cycle} -> {name}.";
        }

        if (names.Count >= maxLength)
            return $"\"{name}\" ends a chain of more than the limit of {maxLength} {plural}.";
        return null;
    }

    public T Follow<T>(string name, Func<T> workOut)
    {
        names.Add(name);
        var result = workOut();
        names.RemoveAt(names.Count - 1);
        return result;
    }
}
