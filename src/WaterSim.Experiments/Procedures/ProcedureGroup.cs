namespace WaterSim.Experiments.Procedures;

/// <summary>Drives several procedures side by side, so that their work shares rounds.</summary>
internal static class ProcedureGroup
{
    public static Round? Next(IEnumerable<Procedure> parts)
    {
        Round[] rounds = [.. parts.Select(part => part.Next()).OfType<Round>()];
        return rounds.Length == 0
            ? null
            : rounds[0] with
            {
                Work = [.. rounds.SelectMany(round => round.Work)],
                LaterSteps = rounds.Sum(round => round.LaterSteps),
            };
    }

    public static void Accept(IEnumerable<Procedure> parts, IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
    {
        int taken = 0;
        foreach (var part in parts)
        {
            if (part.Next() is not { Work.Count: var count })
                continue;
            part.Accept([.. Enumerable.Range(taken, count).Select(i => outcomes[i])], elapsed);
            taken += count;
        }
    }
}
