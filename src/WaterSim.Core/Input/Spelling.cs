namespace WaterSim.Core.Input;

/// <summary>Suggests what a mistyped name was meant to be.</summary>
internal static class Spelling
{
    private const int MaxListed = 16;
    private const int MaxComparedLength = 64;

    /// <summary>A fix for an unknown name: the nearest known one, or else the list.</summary>
    /// <param name="plural">What the names are, such as "keys" or "nodes".</param>
    public static string Advise(string name, IEnumerable<string> known, string plural)
    {
        string[] names = [.. known];
        if (Nearest(name, names) is { } nearest)
            return $"Did you mean \"{nearest}\"?";
        if (names.Length == 0)
            return $"There are no {plural} here.";

        string rest = names.Length > MaxListed ? $" and {names.Length - MaxListed} more" : "";
        return $"Known {plural}: {string.Join(", ", names.Take(MaxListed))}{rest}.";
    }

    /// <summary>
    /// The first of the known names that are nearest, if about a third of the letters differ at most.
    /// </summary>
    public static string? Nearest(string name, IEnumerable<string> known)
    {
        if (name.Length > MaxComparedLength)
            return null;

        string? nearest = null;
        int maxDistance = Math.Max(1, name.Length / 3);
        foreach (string candidate in known.Where(candidate => candidate.Length <= 2 * name.Length))
        {
            int distance = Distance(name.ToLowerInvariant(), candidate.ToLowerInvariant());
            bool hasLettersInCommon = distance < Math.Max(name.Length, candidate.Length);
            if (distance <= maxDistance && hasLettersInCommon)
            {
                nearest = candidate;
                maxDistance = distance - 1;
            }
        }

        return nearest;
    }

    // The optimal string alignment distance. Insertions, deletions, substitutions and swaps of neighbours each count
    // one.
    private static int Distance(string a, string b)
    {
        var cost = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    cost[i, j] = i + j;
                    continue;
                }

                int substitute = cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                int insertOrDelete = Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1;
                cost[i, j] = Math.Min(substitute, insertOrDelete);

                bool isSwap = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
                if (isSwap)
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
            }
        }

        return cost[a.Length, b.Length];
    }
}
