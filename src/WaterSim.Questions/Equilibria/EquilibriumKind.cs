using WaterSim.Core.Expressions;
using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Experiments.Regions;
using WaterSim.Questions.Keys;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Questions;
using WaterSim.Studies.Reporting;

namespace WaterSim.Questions.Equilibria;

/// <summary>Reads <c>equilibrium</c>.</summary>
internal sealed class EquilibriumKind : IQuestionKind
{
    private const int MaxPlayers = 200;
    private const int MaxAlternatives = 100;
    private const double DefaultTolerance = 0.01;

    private static readonly ObjectSchema PlayerKeys = Objective.Keys.With(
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
                new MapSchema(PlayerKeys),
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
        int errorsBefore = context.Diagnostics.ErrorCount;
        if (context.Alternatives.Count > MaxAlternatives)
        {
            question.Field.Error(
                $"The study has {context.Alternatives.Count:N0} alternatives, "
                    + "and each needs an equilibrium of its own.",
                $"Keep {MaxAlternatives} at most."
            );
        }

        var players = question["players"] is { } field ? ReadPlayers(field, context) : [];
        var options = new EquilibriumOptions(
            Search: SqgReader.Read(question),
            Tolerance: question["tolerance"]?.Number(above: 0, below: 1) ?? DefaultTolerance,
            Validation: SqgReader.ReadValidation(question),
            Benchmarks: ReadBenchmarks(question["benchmarks"], context)
        );
        if (players is null || context.Diagnostics.ErrorCount > errorsBefore)
            return null;
        return new EquilibriumQuestion(players, options);
    }

    // The followers, and then the leader. Null if any could not be read.
    private static NamedPlayer[]? ReadPlayers(Field field, QuestionContext context)
    {
        var entries = field.Entries();
        if (entries.Count is 0 or > MaxPlayers)
            field.Error($"There are {entries.Count:N0} players.", $"Give from 1 to {MaxPlayers}.");

        Dictionary<string, string> owners = [];
        var read = entries.Take(MaxPlayers).Select(entry => ReadPlayer(entry, context, owners));
        NamedPlayer[] players = [.. read.OfType<NamedPlayer>().OrderBy(player => player.Leads)];

        const string OneLeader = "Let one lead, and at least one follow.";
        int leaders = players.Count(player => player.Leads);
        if (leaders > 1)
            field.Error("More than one player leads.", OneLeader);
        else if (leaders == 1 && entries.Count == 1)
            field.Error("The only player leads, and nobody follows.", OneLeader);

        return players.Length == entries.Count ? players : null;
    }

    /// <param name="owners">The player who sets each parameter, as far as they have been read.</param>
    private static NamedPlayer? ReadPlayer(Field entry, QuestionContext context, Dictionary<string, string> owners)
    {
        var keys = entry.Section(PlayerKeys, $"player \"{entry.Name}\"");
        foreach (var variable in keys[RegionReader.Over.Name]?.Entries() ?? [])
        {
            if (owners.TryAdd(variable.Name, entry.Name))
                continue;

            context.Diagnostics.Error(
                variable.KeyWhere,
                $"\"{variable.Name}\" is already set by \"{owners[variable.Name]}\".",
                "Give each parameter to one player."
            );
        }

        var objective = Objective.Read(keys, context);
        FeasibleRegion?[] regions = [.. context.Alternatives.Take(MaxAlternatives).Select(RegionIn)];
        bool leads = keys["leads"]?.Flag() ?? false;
        if (objective is null || regions.Contains(null))
            return null;
        return new NamedPlayer(entry.Name, objective, leads, [.. regions.OfType<FeasibleRegion>()]);

        FeasibleRegion? RegionIn(Alternative alternative) =>
            RegionReader.Read(keys, context with { Alternatives = [alternative] });
    }

    private static Dictionary<string, Formula> ReadBenchmarks(Field? field, QuestionContext context)
    {
        var entries = field?.Entries() ?? [];
        return entries.ToDictionary(entry => entry.Name, entry => ReadFormula(entry, context.Parameters));
    }

    private static Formula ReadFormula(Field entry, ParameterSet parameters)
    {
        var expression = entry.Expression() ?? new Constant(0);
        foreach (string unknown in expression.Names().Except(parameters.AllNames))
        {
            string fix = Spelling.Advise(unknown, parameters.AllNames, "parameters");
            entry.Error($"There is no parameter \"{unknown}\".", fix);
        }

        return parameters.Use(expression).Compile(parameters.IndexOf);
    }
}
