using System.Text.Json;
using WaterSim.Documents.Writing;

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
