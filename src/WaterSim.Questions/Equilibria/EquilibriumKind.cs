using WaterSim.Core.Expressions;
using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Experiments.Games;
using WaterSim.Experiments.Regions;
using WaterSim.Questions.Keys;
using WaterSim.Studies.Questions;
using WaterSim.Studies.Reporting;

namespace WaterSim.Questions.Equilibria;

internal sealed class EquilibriumKind : IQuestionKind
{
    private const int MaxPlayers = 200,
        MaxAlternatives = 100;

    private static readonly ObjectSchema Player = Objective.Keys.With(
        RegionReader.Over,
        RegionReader.Constraints,
        new(
            "leads",
            Schema.Flag,
            "Whether it chooses first, knowing how the others will respond, as an authority does; false by default."
        )
    );

    public string Name => "equilibrium";

    public string Purpose => "Find the values at which each of several players does its best against the others.";

    public IQuestionSection Section => new EquilibriumSection();

    public ObjectSchema Keys =>
        new([
            new(
                "players",
                new MapSchema(Player),
                "Each player's objective, and the parameters that it sets.",
                Required: true
            ),
            new(
                "tolerance",
                Schema.Number,
                "The regret that a player may be left with, as a share of its value; 0.01 by default."
            ),
            new(
                "benchmarks",
                new MapSchema(Schema.Formula),
                "Formulas of the parameters, such as a theory's answer, to show beside each alternative's."
            ),
            .. SqgReader.Keys,
            SqgReader.Validation,
        ]);

    public Question? Read(Section question, QuestionContext context)
    {
        int errors = context.Diagnostics.ErrorCount;
        var entries = question["players"]?.Entries() ?? [];
        if (entries.Count is 0 or > MaxPlayers)
            question["players"]?.Error($"There are {entries.Count:N0} players.", $"Give from 1 to {MaxPlayers}.");
        if (context.Alternatives.Count > MaxAlternatives)
            question.Field.Error(
                $"The study has {context.Alternatives.Count:N0} alternatives, and each needs an equilibrium of its own.",
                $"Keep {MaxAlternatives} at most."
            );

        Dictionary<string, string> owners = [];
        var players = entries
            .Take(MaxPlayers)
            .Select(entry => ReadPlayer(entry, context, owners))
            .OfType<NamedPlayer>()
            .OrderBy(player => player.Leads)
            .ToList();
        int leaders = players.Count(player => player.Leads);
        if (leaders > 1 || (leaders == 1 && entries.Count == 1))
            question["players"]!.Error(
                leaders > 1 ? "More than one player leads." : "The only player leads, and nobody follows.",
                "Let one lead, and at least one follow."
            );

        var terms = new EquilibriumOptions(
            SqgReader.Read(question),
            question["tolerance"]?.Number(above: 0, below: 1) ?? 0.01,
            SqgReader.ReadValidation(question)
        );
        var benchmarks = (question["benchmarks"]?.Entries() ?? []).ToDictionary(
            entry => entry.Name,
            entry => Benchmark(entry, context)
        );
        return context.Diagnostics.ErrorCount > errors || players.Count < entries.Count
            ? null
            : new EquilibriumQuestion([.. players], terms, benchmarks);
    }

    private static NamedPlayer? ReadPlayer(Field entry, QuestionContext context, Dictionary<string, string> owners)
    {
        var keys = entry.Section(Player, $"player \"{entry.Name}\"");
        foreach (
            var variable in keys["over"]?.Entries().Where(variable => !owners.TryAdd(variable.Name, entry.Name)) ?? []
        )
            context.Diagnostics.Error(
                variable.KeyWhere,
                $"\"{variable.Name}\" is already set by \"{owners[variable.Name]}\".",
                "Give each parameter to one player."
            );

        var objective = Objective.Read(keys, context);
        FeasibleRegion?[] regions =
        [
            .. context
                .Alternatives.Take(MaxAlternatives)
                .Select(alternative =>
                    RegionReader.Read(keys["over"], keys["constraints"], context with { Alternatives = [alternative] })
                ),
        ];
        bool leads = keys["leads"]?.Flag() ?? false;
        return objective is null || regions.Contains(null)
            ? null
            : new NamedPlayer(
                entry.Name,
                objective,
                leads,
                [.. regions.Select(region => new Player(objective.Goal, region!))]
            );
    }

    private static Formula Benchmark(Field entry, QuestionContext context)
    {
        var expression = entry.Expression() ?? new Constant(0);
        foreach (string unknown in expression.Names().Except(context.Parameters.AllNames))
            entry.Error(
                $"There is no parameter \"{unknown}\".",
                Spelling.Advise(unknown, context.Parameters.AllNames, "parameters")
            );
        return context.Parameters.Use(expression).Compile(context.Parameters.IndexOf);
    }
}

/// <param name="ByAlternative">It starts from each alternative's own values.</param>
internal sealed record NamedPlayer(string Name, Objective Objective, bool Leads, Player[] ByAlternative);
