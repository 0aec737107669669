using System.CommandLine;
using WaterSim.Cli.Terminal;
using WaterSim.Core.Input;
using WaterSim.Experiments.Selection;
using WaterSim.Questions.Keys;
using WaterSim.Questions.Select;

namespace WaterSim.Cli.Commands.Design;

/// <summary>
/// <c>design select</c>: a procedure's constant h, and the totals that first-stage variances call for.
/// </summary>
internal static class DesignSelect
{
    public const string Example = "watersim design select --alternatives 4 --first-stage 30 --probability 0.995";

    private static readonly string[] Procedures = ["dudewicz-dalal", "rinott", "nelson-matejcik", "kim-nelson"];

    public static Command Create()
    {
        var alternatives = CommonOptions
            .Whole("--alternatives", "How many alternatives there are.", 2, 1_000_000_000)
            .Needed();
        var firstStage = CommonOptions.Whole(
            "--first-stage",
            "Observations of each in the first stage; 30 by default.",
            2,
            RequirementKeys.MaxFirstStage
        );
        var probability = NumberOptions.Probability(
            "--probability",
            "The least probability of picking the best; 0.95 by default."
        );
        var procedure = new Option<string>("--procedure")
        {
            Description = "The procedure.",
            DefaultValueFactory = _ => Procedures[0],
        }.AcceptOnlyFromAmong(Procedures);
        var indifference = NumberOptions.Positive(
            "--indifference",
            "The smallest difference that matters. With --variances, gives the observations needed."
        );
        var variances = NumberOptions.List(
            "--variances",
            "First-stage variances: of each alternative, or of differences for nelson-matejcik and kim-nelson.",
            value => value >= 0,
            "numbers of 0 or more"
        );
        var json = CommonOptions.Json();
        var command = new CommandWithExample(
            "select",
            "Gives a selection procedure's constant h, and the observations that each alternative needs.",
            $"{Example}\n{Example} --indifference 1e6 --variances 3e12,2.23e12,7.03e12,3.18e12"
        )
        {
            alternatives,
            firstStage,
            probability,
            procedure,
            indifference,
            variances,
            json,
        };
        command.SetAction(parsed =>
            Show(
                Design(
                    SelectKind.Methods[parsed.GetValue(procedure)!],
                    (int)parsed.GetValue(alternatives)!.Value,
                    parsed.GetValue(firstStage) ?? RequirementKeys.DefaultFirstStage,
                    parsed.GetValue(probability) ?? 0.95,
                    parsed.GetValue(indifference),
                    parsed.GetValue(variances) ?? []
                ),
                parsed.GetValue(variances) ?? [],
                parsed.GetValue(json)
            )
        );
        return command;
    }

    private static SelectDesign Design(
        SelectionMethod method,
        int alternatives,
        long firstStage,
        double probability,
        double? indifference,
        double[] variances
    )
    {
        if (probability <= 1.0 / alternatives)
            throw new InputException(
                null,
                $"A probability of {probability} is no better than a guess among {alternatives:N0} alternatives.",
                $"Ask for more than 1/{alternatives}."
            );
        if (indifference.HasValue != variances.Length > 0)
            throw new InputException(null, "--indifference and --variances go together.", "Give both, or neither.");

        double h = SelectionConstants.Of(method, alternatives, firstStage, probability);
        long least = method == SelectionMethod.DudewiczDalal ? firstStage + 1 : firstStage;
        double[]? totals = indifference is { } margin
            ? [.. variances.Select(variance => TwoStageSelector.Total(h, variance, margin, least))]
            : null;
        return new(method, alternatives, firstStage, probability, h, totals);
    }

    private static void Show(SelectDesign design, double[] variances, bool json)
    {
        if (json)
        {
            Screen.Json(design);
            return;
        }

        Screen.Line(
            $"h = {design.H:0.00000} for {SelectKind.NameOf(design.Procedure)} with {design.Alternatives:N0} alternatives, "
                + $"a first stage of {design.FirstStage:N0} and probability {design.Probability}."
        );
        string total = design.Procedure == SelectionMethod.KimNelson ? "observations at most" : "observations";
        if (design.Replications is { } totals)
            Screen.Table(
                ["variance", total],
                variances.Zip(totals, (variance, count) => new[] { Figures.Number(variance), $"{count:N0}" }),
                textColumns: 0
            );
    }

    private sealed record SelectDesign(
        SelectionMethod Procedure,
        int Alternatives,
        long FirstStage,
        double Probability,
        double H,
        double[]? Replications
    );
}
