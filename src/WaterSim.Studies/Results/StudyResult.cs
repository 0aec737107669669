using System.Collections.Concurrent;
using System.Text.Json;
using MathNet.Numerics.Distributions;
using WaterSim.Core.Statistics;
using WaterSim.Documents.Writing;
using WaterSim.Studies.Plans;

namespace WaterSim.Studies.Results;

/// <summary><c>result.json</c>. It holds no time, path or machine, so it is the same wherever the study runs.</summary>
internal sealed record StudyResult
{
    public const int CurrentFormat = 1;

    public int Format { get; init; } = CurrentFormat;

    public required string Question { get; init; }

    public required ulong Seed { get; init; }

    public required string Title { get; init; }

    public required string Summary { get; init; }

    public Guarantee? Guarantee { get; init; }

    public required IReadOnlyList<string> Warnings { get; init; }

    public required JsonElement Answer { get; init; }

    public required IReadOnlyList<AlternativeResult> Alternatives { get; init; }

    public required ModelSummary Model { get; init; }

    /// <summary>The answer as the type that its question wrote.</summary>
    public T AnswerAs<T>() => Answer.Deserialize<T>(ResultJson.Options)!;
}

internal enum GuaranteeKind
{
    Exact,
    Asymptotic,
    Heuristic,
    None,
}

/// <param name="Statement">What is promised, in plain words.</param>
/// <param name="Assumptions">What must hold for it, a sentence each.</param>
internal sealed record Guarantee(GuaranteeKind Kind, string Statement, IReadOnlyList<string> Assumptions)
{
    /// <summary>The assumption behind every guarantee.</summary>
    public const string ModelIsRight =
        "The model and its flow generator describe the real system. More simulation cannot reduce an error in them.";
}

/// <param name="Units">By output; null where unknown.</param>
internal sealed record ModelSummary(
    string Kind,
    IReadOnlyList<string> Description,
    IReadOnlyDictionary<string, string?> Units,
    JsonElement Details
)
{
    public T DetailsAs<T>() => Details.Deserialize<T>(ResultJson.Options)!;
}

internal sealed record AlternativeResult(
    string Name,
    IReadOnlyDictionary<string, double> Parameters,
    long Replications,
    IReadOnlyDictionary<string, Estimate> Outputs
)
{
    public static AlternativeResult Of(Plan plan, Alternative alternative, IReadOnlyList<Moments> outputs) =>
        new(
            alternative.Name,
            plan.Parameters.Names.Zip(alternative.Parameters).ToDictionary(),
            outputs[0].Count,
            plan.Model.Info.Outputs.Zip(outputs, (output, moments) => (output.Name, Estimate.Of(moments)))
                .ToDictionary()
        );
}

/// <param name="HalfWidth">Of the 95% confidence interval; null with one replication.</param>
internal sealed record Estimate(double Mean, double? HalfWidth)
{
    private static readonly ConcurrentDictionary<long, double> Quantiles = [];

    public static Estimate Of(Moments moments) =>
        new(
            moments.Mean,
            moments.Count < 2 ? null : Student(moments.Count - 1) * Math.Sqrt(moments.Variance / moments.Count)
        );

    // Rounded, because the library's last bits depend on the machine's exp and log.
    private static double Student(long freedom)
    {
        if (freedom <= 500)
            return Quantiles.GetOrAdd(freedom, n => Math.Round(StudentT.InvCDF(0, 1, n, 0.975), 7));

        // Abramowitz and Stegun, Handbook of Mathematical Functions, 26.7.5; good to 1e-10 from here on.
        double r = 1.0 / freedom;
        return 1.959963984540054 + (r * (2.372271230298562 + (r * (2.822498615739611 + (r * 2.555849679507722)))));
    }
}
