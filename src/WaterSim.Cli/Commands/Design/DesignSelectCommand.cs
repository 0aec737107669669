using System.CommandLine;
using WaterSim.Cli.Terminal;
using WaterSim.Core.Input;
using WaterSim.Experiments.Selection;
using WaterSim.Questions.Keys;
using WaterSim.Questions.Select;
using static WaterSim.Cli.Commands.NumberOptions;

namespace WaterSim.Cli.Commands.Design;

/// <summary>
/// <c>design select</c>: a procedure's constant h, and the totals that first-stage variances call for.
/// </summary>
internal sealed class DesignSelectCommand : CommandWithExample
{
    public const string Example = "watersim design select --alternatives 4 --first-stage 30 --probability 0.995";

    private static readonly string[] Procedures = ["dudewicz-dalal", "rinott", "nelson-matejcik", "kim-nelson"];

    private readonly Option<long?> alternatives = Required(
        Whole("--alternatives", "How many alternatives there are.", 2, 1_000_000_000)
    );
    private readonly Option<long?> firstStage = Whole(
        "--first-stage",
        "Observations of each in the first stage; 30 by default.",
        2,
        RequirementKeys.MaxFirstStage
    );
    private readonly Option<double?> probability = Probability(
        "--probability",
        "The least probability of picking the best; 0.95 by default."
    );
    private readonly Option<string> procedure = new("--procedure")
    {
        Description = "The procedure.",
        DefaultValueFactory = _ => Procedures[0],
    };
    private readonly Option<double?> indifference = Positive(
        "--indifference",
        "The smallest difference that matters. With --variances, gives the observations needed."
    );
    private readonly Option<double[]> variances = List(
        "--variances",
        "First-stage variances: of each alternative, or of differences for nelson-matejcik and kim-nelson.",
        value => value >= 0,
        "numbers of 0 or more"
    );
    private readonly Option<bool> json = CommonOptions.Json();

    public DesignSelectCommand()
        : base(
            "select",
            "Gives a selection procedure's constant h, and the observations that each alternative needs.",
            Example,
            $"{Example} --indifference 1e6 --variances 3e12,2.23e12,7.03e12,3.18e12"
        )
    {
        procedure.AcceptOnlyFromAmong(Procedures);
        AddOptions(alternatives, firstStage, probability, procedure, indifference, variances, json);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        double[] given = parsed.GetValue(variances) ?? [];
        Screen.Answer(Design(parsed, given), parsed.GetValue(json), design => Show(design, given));
    }

    private SelectDesign Design(ParseResult parsed, double[] firstStageVariances)
    {
        var method = SelectKind.Methods[parsed.GetRequiredValue(procedure)];
        int k = (int)parsed.GetRequiredNumber(alternatives);
        long n0 = parsed.GetValue(firstStage) ?? RequirementKeys.DefaultFirstStage;
        double wanted = parsed.GetValue(probability) ?? 0.95;
        if (wanted <= 1.0 / k)
        {
            throw new InputException(
                null,
                $"A probability of {wanted} is no better than a guess among {k:N0} alternatives.",
                $"Ask for more than 1/{k}."
            );
        }

        double? margin = parsed.GetValue(indifference);
        bool hasVariances = firstStageVariances.Length > 0;
        if (margin.HasValue != hasVariances)
            throw new InputException(null, "--indifference and --variances go together.", "Give both, or neither.");

        double h = SelectionConstants.Of(method, k, n0, wanted);
        var design = new SelectDesign(method, k, n0, wanted, h, Replications: null);
        if (margin is not { } delta)
            return design;

        // Dudewicz and Dalal's weighted mean needs a second stage, however short.
        long minTotal = method == SelectionMethod.DudewiczDalal ? n0 + 1 : n0;
        var totals = firstStageVariances.Select(variance => TwoStageSelector.Total(h, variance, delta, minTotal));
        return design with { Replications = [.. totals] };
    }

    private static void Show(SelectDesign design, double[] variances)
    {
        Screen.Line(
            $"h = {design.H:0.00000} for {SelectKind.NameOf(design.Procedure)} "
                + $"with {design.Alternatives:N0} alternatives, "
                + $"a first stage of {design.FirstStage:N0} and probability {design.Probability}."
        );
        if (design.Replications is not { } totals)
            return;

        string heading = design.Procedure == SelectionMethod.KimNelson ? "observations at most" : "observations";
        var rows = variances.Zip(totals, (variance, total) => new[] { Figures.Number(variance), $"{total:N0}" });
        Screen.Table(["variance", heading], rows, textColumns: 0);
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
