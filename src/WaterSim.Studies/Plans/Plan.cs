using WaterSim.Core.Input;
using WaterSim.Core.Models;
using WaterSim.Documents.Writing;
using WaterSim.Experiments.Procedures;
using WaterSim.Studies.Models;
using WaterSim.Studies.Questions;
using WaterSim.Studies.Results;

namespace WaterSim.Studies.Plans;

/// <summary>A study that has been read and checked, ready to run. Immutable.</summary>
internal sealed record Plan
{
    public required StudyIdentity Identity { get; init; }

    public string Id => Identity.Id;

    public required StudyBundle Bundle { get; init; }

    public required string Title { get; init; }

    public required ulong Seed { get; init; }

    public required ParameterSet Parameters { get; init; }

    public required IReadOnlyList<Alternative> Alternatives { get; init; }

    public required string ModelKind { get; init; }

    public required ModelDefinition Definition { get; init; }

    public required IModel Model { get; init; }

    public required string QuestionKind { get; init; }

    public required Question Question { get; init; }

    public required IReadOnlyList<Diagnostic> Warnings { get; init; }

    /// <summary>Each alternative's parameter values.</summary>
    public double[][] Points() => [.. Alternatives.Select(alternative => alternative.Parameters)];

    public Procedure Start() => Question.Start(this, Seed);

    public Conclusion Conclude(Procedure finished)
    {
        var finding = Question.Conclude(this, finished);
        var notes = Definition.Describe(this, finding);
        var ofTheCheck = Warnings.Select(warning => $"{warning.Message} {warning.Fix?.Replace('\n', ' ')}".TrimEnd());
        var units = Model.Info.Outputs.ToDictionary(output => output.Name, output => output.Unit);

        var result = new StudyResult
        {
            Question = QuestionKind,
            Seed = Seed,
            Title = Title,
            Summary = finding.Summary,
            Guarantee = finding.Guarantee,
            Warnings = [.. ofTheCheck.Concat(finding.Warnings).Concat(notes.Warnings).Distinct()],
            Alternatives = finding.Alternatives,
            Answer = ResultJson.ToElement(finding.Answer),
            Model = new ModelSummary(ModelKind, notes.Description, units, ResultJson.ToElement(notes.Details)),
        };
        return new Conclusion(result, finding.Traces);
    }

    /// <summary>Answers the question on this thread, with no grains. For tests and benchmarks.</summary>
    public StudyResult Answer(CancellationToken cancellation = default)
    {
        using var simulator = new Simulator(Model);
        var procedure = Start();
        simulator.Complete(procedure, cancellation);
        return Conclude(procedure).Result;
    }

    /// <summary>Adds to a model's fault the replication, and the alternative or point, in which it arose.</summary>
    public Diagnostic Locate(Diagnostic fault, Replica replica)
    {
        string context = $"This was in replication {replica.Streams.Replication + 1} of {NameOf(replica)}.";
        return fault with { Fix = $"{context}\n{fault.Fix}".TrimEnd() };
    }

    private string NameOf(Replica replica)
    {
        // Several alternatives may have the same values, so the one that the streams name is tried first.
        var likeliest = Alternatives.Skip(replica.Streams.Alternative).Take(1);
        foreach (var alternative in likeliest.Concat(Alternatives))
        {
            if (alternative.Parameters.AsSpan().SequenceEqual(replica.Parameters))
                return $"alternative \"{alternative.Name}\"";
        }

        var values = Parameters.Names.Zip(replica.Parameters, (name, value) => $"{name}={value:G6}");
        return $"the point {string.Join(", ", values)}";
    }
}
