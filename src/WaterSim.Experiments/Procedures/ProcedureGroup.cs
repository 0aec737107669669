namespace WaterSim.Experiments.Procedures;

/// <summary>Drives several procedures side by side, so that their work shares rounds.</summary>
internal static class ProcedureGroup
{
    public static bool IsFinished(IEnumerable<Procedure> parts) => parts.All(part => part.IsFinished());

    /// <summary>The work of all unfinished parts as one round; null if there are none.</summary>
    public static Round? Next(IEnumerable<Procedure> parts)
    {
        Round[] rounds = [.. parts.Select(part => part.Next()).OfType<Round>()];
        if (rounds.Length == 0)
            return null;

        return rounds[0] with
        {
            Work = [.. rounds.SelectMany(round => round.Work)],
            LaterSteps = rounds.Sum(round => round.LaterSteps),
        };
    }

    /// <summary><see cref="Next"/>, for a caller who knows that some part has not finished.</summary>
    public static Round Ask(IEnumerable<Procedure> parts) =>
        Next(parts) ?? throw new InvalidOperationException("Every procedure of the group has finished.");

    /// <summary>Hands each part the outcomes of its own work.</summary>
    public static void Accept(IEnumerable<Procedure> parts, IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
    {
        int taken = 0;
        foreach (var part in parts)
        {
            if (part.Next() is not { } round)
                continue;

            Outcome[] own = [.. Enumerable.Range(taken, round.Work.Count).Select(i => outcomes[i])];
            part.Accept(own, elapsed);
            taken += own.Length;
        }
    }
}
