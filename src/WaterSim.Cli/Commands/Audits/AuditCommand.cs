using System.CommandLine;
using WaterSim.Cli.Terminal;
using WaterSim.Cluster.Coordination;
using WaterSim.Core.Input;
using WaterSim.Experiments.Procedures;
using WaterSim.Studies.Audits;
using WaterSim.Studies.Plans;

namespace WaterSim.Cli.Commands.Audits;

/// <summary><c>audit</c>: tests a study's guarantee by repetition, or its answer under other generators.</summary>
internal sealed class AuditCommand : CommandWithExample
{
    private const long DefaultRepeats = 1000;

    private static readonly TimeSpan BetweenNotes = TimeSpan.FromSeconds(5);

    private readonly StudyArguments study;
    private readonly Option<long?> repeats = NumberOptions.Whole(
        "--repeats",
        $"How many times to answer the question; {DefaultRepeats:N0} by default.",
        1,
        100_000_000
    );
    private readonly Option<long?> truthReplications = NumberOptions.Whole(
        "--truth-replications",
        "The length of the run that stands in for the truth, where that is unknown.",
        1,
        100_000_000_000
    );
    private readonly Option<string[]> generators = new("--generator")
    {
        Description = "Answers the question once under this flow generator. May be repeated.",
        HelpName = "GENERATOR",
    };
    private readonly Option<long?> threads = CommonOptions.Threads();
    private readonly Option<bool> json = CommonOptions.Json();

    public AuditCommand()
        : base(
            "audit",
            "Repeats a study's question on fresh seeds and reports how often it was right, "
                + "or reruns it under other flow generators.",
            "watersim audit slippage/slippage.yaml --repeats 20000",
            "watersim audit nile/nile.yaml --generator auto --generator historical"
        )
    {
        study = new StudyArguments(this);
        AddOptions(repeats, truthReplications, generators, threads, json);
        SetInterruptibleAction(Run);
    }

    private void Run(ParseResult parsed, CancellationToken cancellation)
    {
        var parallel = new ParallelOptions
        {
            MaxDegreeOfParallelism = parsed.GetThreads(threads),
            CancellationToken = cancellation,
        };
        string[] named = parsed.GetValue(generators) ?? [];
        if (named.Length > 0)
            Screen.Answer(CompareGenerators(named, parsed, parallel), parsed.GetValue(json), Show);
        else
            Screen.Answer(Repeat(parsed, parallel), parsed.GetValue(json), Show);
    }

    private AuditResult Repeat(ParseResult parsed, ParallelOptions parallel)
    {
        var plan = study.Load(parsed);
        Screen.Report(plan.Warnings);

        long count = parsed.GetValue(repeats) ?? DefaultRepeats;
        var audit = new Audit(plan, parallel) { TruthReplications = parsed.GetValue(truthReplications) };
        using var notes = new Timer(NoteProgress, null, BetweenNotes, BetweenNotes);
        return LocatingFaults(plan, () => audit.Run(count));

        void NoteProgress(object? state) => Screen.Note($"{audit.Done:N0} of {count:N0} repeats done");
    }

    private GeneratorComparison CompareGenerators(string[] names, ParseResult parsed, ParallelOptions parallel)
    {
        if (parsed.GetValue(repeats) is not null || parsed.GetValue(truthReplications) is not null)
        {
            throw new InputException(
                null,
                "--generator answers the question once under each generator, so it has no repeats.",
                $"To audit under one, use --set {GeneratorComparison.Setting(names[0])}."
            );
        }

        Plan[] plans = [.. names.Select(name => study.Load(parsed, GeneratorComparison.Setting(name)))];
        return LocatingFaults(plans[0], () => GeneratorComparison.Run([.. names.Zip(plans)], parallel));
    }

    // A model's fault names its replication and point, as it does in a run.
    private static T LocatingFaults<T>(Plan plan, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception exception) when (FirstFault(exception) is ReplicationException fault)
        {
            throw new StudyFailedException(Failure.Of(fault, plan));
        }
    }

    private static Exception? FirstFault(Exception exception) =>
        exception is AggregateException ofThreads ? ofThreads.Flatten().InnerException : exception;

    private static void Show(AuditResult result)
    {
        Screen.Line($"A run is right if it {result.Criterion}.");
        Screen.Line(
            $"Right in {Figures.Percent(result.Achieved)} of {Figures.Count(result.Repeats, "repeat")} "
                + $"(95% interval {Figures.Percent(result.AchievedLow)} to {Figures.Percent(result.AchievedHigh)})."
        );
        if (result.Promised is { } promised)
        {
            string verdict = result.Consistent == true ? "is consistent with" : "falls short of";
            Screen.Line($"That {verdict} the promised {Figures.Percent(promised)}.");
        }

        List<string[]> means =
        [
            ["replications", Figures.Number(result.MeanReplications)],
        ];
        foreach (var (name, mean) in result.Means)
            means.Add([name.Replace('_', ' '), Figures.Number(mean)]);
        Screen.Table(["mean over repeats", ""], means);

        if (result.TruthReplications is { } replications)
        {
            string length = Figures.Count(replications, "replication");
            Screen.Line($"The truth is unknown, so a run of {length} at each point stands in for it.");
        }
    }

    private static void Show(GeneratorComparison comparison)
    {
        var rows = comparison.Generators.Select(answer => new[] { answer.Generator, answer.Summary });
        Screen.Table(["generator", "answer"], rows, textColumns: 2);
        if (comparison.Agree is { } agree)
            Screen.Line(agree ? "Every generator makes the same choice." : "The choice depends on the generator.");
    }
}
