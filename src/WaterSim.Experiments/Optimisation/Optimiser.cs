using System.Text.Json.Serialization;
using WaterSim.Core.Models;
using WaterSim.Core.Random;
using WaterSim.Core.Statistics;
using WaterSim.Core.Storage;
using WaterSim.Experiments.Inference;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Regions;
using WaterSim.Experiments.Sampling;
using WaterSim.Experiments.Selection;

namespace WaterSim.Experiments.Optimisation;

/// <summary>
/// Searches from several starts, selects among their ends and the starting rule, and then measures the winner and
/// slices through it. Each stage has its own random numbers, so the reported value is not flattered by having been
/// chosen.
/// </summary>
[Stored("optimiser")]
internal sealed class Optimiser : Procedure
{
    private const int FirstStage = 50,
        MaxSliceReplications = 200;

    public required SqgSearch[] Searches { get; init; }

    public required ulong Key { get; init; }

    public required ValidationSample Validation { get; init; }

    public required double Probability { get; init; }

    /// <summary>As stated, or else set by the pilot.</summary>
    public required double? Indifference { get; set; }

    /// <summary>The candidates at which the model is defined; null until the pilot is in.</summary>
    public int[]? Entrants { get; set; }

    public SelectionExperiment? Selection { get; set; }

    /// <summary>The winner's outputs; null until the end.</summary>
    public Moments[]? Outputs { get; set; }

    /// <summary>Null if the model is undefined at the starting rule.</summary>
    public Moments[]? StartOutputs { get; set; }

    /// <summary>The objective at the winner less that at the starting rule, replication by replication.</summary>
    public Moments Change { get; set; }

    /// <summary>By variable. Points where the model is undefined are left out.</summary>
    public SlicePoint[][] Slices { get; set; } = [];

    [JsonIgnore]
    public FeasibleRegion Region => Searches[0].Settings.Region;

    /// <summary>Each search's end, and last the starting rule.</summary>
    [JsonIgnore]
    public double[][] Candidates => [.. Searches.Select(descent => descent.End), Region.Start];

    [JsonIgnore]
    public int Winner => Entrants![Selection!.Selector!.Decision!.Best];

    [JsonIgnore]
    public ulong ValidationKey => Seeds.Derive(Key, "validation");

    private Goal Goal => Searches[0].Settings.Goals[0];

    // Slices of many variables share the work of one.
    private long SliceReplications =>
        Math.Min(
            Validation.Replications,
            Math.Clamp(Validation.Replications / (4 * Region.Size), 20, MaxSliceReplications)
        );

    /// <summary>
    /// The first search is from the region's own start. The rest scout from random points, and are a quarter as long
    /// where that is enough.
    /// </summary>
    public static SqgSearch[] Starts(int count, ModelInfo model, SqgSettings settings, ulong key)
    {
        var (region, options) = (settings.Region, settings.Options);
        long usual = SqgSettings.For(model, region, settings.Goals, options with { Steps = null }).Steps;
        long steps = Math.Min(
            settings.Steps,
            Math.Max(settings.Replications > 0 ? usual / 4 : usual, settings.Steps / 4)
        );
        var scout = SqgSettings.For(
            model,
            region,
            settings.Goals,
            options with
            {
                Steps = steps,
                StepsPerRound = settings.StepsPerRound,
                FinalWindow = (long?)((double)steps / settings.Steps * options.FinalWindow),
            }
        );
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(i =>
                    SqgSearch.From(
                        i == 0 ? region.Start : region.Draw(Seeds.Derive(key, "starts"), i),
                        model,
                        i == 0 ? settings : scout,
                        Seeds.Derive(key, "search", i)
                    )
                ),
        ];
    }

    public override Round? Next()
    {
        if (ProcedureGroup.Next(Searches) is { } search)
            return search;
        if (Entrants is null)
            return new Round("validation", [.. Candidates.Select(point => new FallibleReplications(Pilot(point)))]);

        // The model is undefined at every point. Asking again, with no tolerance, reports the fault with its place in
        // the study.
        if (Selection is null)
            return new Round("validation", [.. Candidates.Select(Pilot)]);
        if (Selection.Next() is { } selection)
            return selection with { Stage = "selection", Leaders = [], Shorten = null };
        if (Outputs is not null)
            return null;

        double[] best = Candidates[Winner];
        var slices = Enumerable.Range(0, Region.Size).SelectMany(k => ParameterSlice.Points(Region, best, k));
        return new Round(
            "validation",
            [
                Request(best, ValidationKey, Validation.Replications),
                new FallibleReplications(Request(Region.Start, ValidationKey, Validation.Replications)),
                .. slices.Select(point => new FallibleReplications(Request(point, ValidationKey, SliceReplications))),
            ]
        );
    }

    public override void Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
    {
        if (ProcedureGroup.Next(Searches) is not null)
            ProcedureGroup.Accept(Searches, outcomes, elapsed);
        else if (Selection is null)
            BeginSelection(outcomes);
        else if (Selection.Next() is not null)
            Selection.Accept(outcomes, elapsed);
        else
            Measure(outcomes);
    }

    private Replications Pilot(double[] point) =>
        Request(point, Seeds.Derive(Key, "pilot"), Validation.IsRandom ? FirstStage : 1);

    private Replications Request(double[] point, ulong key, long count) =>
        new(0, Region.Parameters(point), key, true, 0, count) { Keep = [Goal.Output] };

    private void BeginSelection(IReadOnlyList<Outcome> pilot)
    {
        Entrants = [.. Enumerable.Range(0, pilot.Count).Where(i => pilot[i] is Sample)];
        if (Entrants.Length == 0)
            return;

        // By default a thousandth of the objective, unless telling the leaders apart so finely would take many
        // thousands of replications.
        Sample[] ranked =
        [
            .. pilot.OfType<Sample>().OrderByDescending(sample => Goal.Sign * sample.Outputs[Goal.Output].Mean),
        ];
        double noise = Math.Sqrt(
            PairedStatistics.Differences(ranked[0].Kept[0], ranked[Math.Min(1, ranked.Length - 1)].Kept[0]).Variance
        );
        Indifference ??= double.Parse(
            Math.Max(1e-100, Math.Max(1e-3 * Math.Abs(ranked[0].Outputs[Goal.Output].Mean), noise / 20)).ToString("G2")
        );

        double[][] points = [.. Entrants.Select(i => Region.Parameters(Candidates[i]))];
        Selection = new SelectionExperiment
        {
            Source = new SamplingDesign(
                points,
                new int[points.Length],
                Seeds.Derive(Key, "selection"),
                true,
                Validation.StepsEach
            ),
            Requirement = new SelectionRequirement(Goal, Probability, Indifference.Value, FirstStage)
            {
                Limit = points.Length * Math.Max(FirstStage, 10 * Validation.Replications),
            },
            Method = SelectionMethod.KimNelson,
            IsRandom = Validation.IsRandom,
        }.Begin();
    }

    private void Measure(IReadOnlyList<Outcome> outcomes)
    {
        var (best, point) = ((Sample)outcomes[0], Candidates[Winner]);
        Outputs = best.Outputs;
        if (outcomes[1] is Sample start)
            (StartOutputs, Change) = (start.Outputs, PairedStatistics.Differences(best.Kept[0], start.Kept[0]));

        var rest = new Queue<Outcome>(outcomes.Skip(2));
        Slices =
        [
            .. Enumerable
                .Range(0, Region.Size)
                .Select(k => ParameterSlice.Points(Region, point, k).Select(Measured).OfType<SlicePoint>().ToArray()),
        ];

        SlicePoint? Measured(double[] at) =>
            rest.Dequeue() is Sample sample
                ? new(at, PairedStatistics.Differences(sample.Kept[0], best.Kept[0]))
                : null;
    }
}
