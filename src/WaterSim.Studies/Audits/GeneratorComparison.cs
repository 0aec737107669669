using System.Text.Json;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Results;

namespace WaterSim.Studies.Audits;

/// <summary>Whether a study's answer depends on its flow generator.</summary>
/// <param name="Agree">
/// Whether all generators chose the same alternative; null for a question that chooses none.
/// </param>
internal sealed record GeneratorComparison(bool? Agree, IReadOnlyList<GeneratorAnswer> Generators)
{
    /// <summary>The setting that puts a study on another generator.</summary>
    public static string Setting(string generator) => $"model.inflows.generator={generator}";

    /// <summary>Answers the study once under each generator, with the study's own seed.</summary>
    public static GeneratorComparison Run(IReadOnlyList<(string Generator, Plan Plan)> plans, ParallelOptions parallel)
    {
        var answers = new GeneratorAnswer[plans.Count];
        Parallel.For(0, plans.Count, parallel, i =>
            answers[i] = GeneratorAnswer.Of(plans[i].Generator, plans[i].Plan.Answer(parallel.CancellationToken))
        );

        bool choosesOne = answers[0].Answer.TryGetProperty("best", out _);
        bool? agree = choosesOne ? answers.All(answer => answer.Best == answers[0].Best) : null;
        return new GeneratorComparison(agree, answers);
    }
}

/// <summary>A study's answer under one generator.</summary>
internal sealed record GeneratorAnswer(
    string Generator,
    string? Best,
    string Summary,
    IReadOnlyList<string> Warnings,
    JsonElement Answer,
    IReadOnlyList<AlternativeResult> Alternatives
)
{
    public static GeneratorAnswer Of(string generator, StudyResult result)
    {
        string? best = result.Answer.TryGetProperty("best", out var name) ? name.GetString() : null;
        return new(generator, best, result.Summary, result.Warnings, result.Answer, result.Alternatives);
    }
}
