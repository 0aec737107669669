using System.CommandLine;
using WaterSim.Cli.Terminal;
using WaterSim.Cluster.Coordination;
using WaterSim.Core.Input;
using WaterSim.Experiments.Procedures;
using WaterSim.Studies.Audits;
using WaterSim.Studies.Plans;

namespace WaterSim.Cli.Commands.Audit;

internal sealed class AuditCommand : ICommandDefinition
{
    private const long DefaultRepeats = 1000;

    private static readonly TimeSpan BetweenNotes = TimeSpan.FromSeconds(5);

    public Command Create()
    {
        var command = new CommandWithExample(
            "audit",
            "Repeats a study's question on fresh seeds and reports how often it was right, or reruns it under other flow generators.",
            "watersim audit slippage/slippage.yaml --repeats 20000\nwatersim audit nile/nile.yaml --generator auto --generator historical"
        );
        var study = new StudyArguments(command);
        var repeats = CommonOptions.Whole(
            "--repeats",
            $"How many times to answer the question; {DefaultRepeats:N0} by default.",
            1,
            100_000_000
        );
        var truth = CommonOptions.Whole(
            "--truth-replications",
            "The length of the run that stands in for the truth, where that is unknown.",
            1,
            100_000_000_000
        );
        var generators = new Option<string[]>("--generator")
        {
            Description = "Answers the question once under this flow generator. May be repeated.",
            HelpName = "GENERATOR",
        };
        var (threads, json) = (CommonOptions.Threads(), CommonOptions.Json());
        foreach (var option in (Option[])[repeats, truth, generators, threads, json])
            command.Options.Add(option);

        command.SetAction(
            (parsed, cancellation) =>
            {
                var parallel = new ParallelOptions
                {
                    MaxDegreeOfParallelism = (int)(parsed.GetValue(threads) ?? Environment.ProcessorCount),
                    CancellationToken = cancellation,
                };
                if (parsed.GetValue(generators) is [_, ..] named)
                {
                    if ((parsed.GetValue(repeats) ?? parsed.GetValue(truth)) is not null)
                        throw new InputException(
                            null,
                            "--generator answers the question once under each generator, so it has no repeats.",
                            $"To audit under one, use --set {GeneratorComparison.Setting(named[0])}."
                        );
                    (string, Plan Plan)[] plans =
                    [
                        .. named.Select(name => (name, Load(study.Path(parsed), study.Settings(parsed), name))),
                    ];
                    Show(
                        Locating(plans[0].Plan, () => GeneratorComparison.Run(plans, parallel)),
                        parsed.GetValue(json)
                    );
                    return Task.CompletedTask;
                }

                var plan = study.Load(parsed);
                Screen.Report(plan.Warnings);
                long count = parsed.GetValue(repeats) ?? DefaultRepeats;
                var audit = new WaterSim.Studies.Audits.Audit(plan, parallel)
                {
                    TruthReplications = parsed.GetValue(truth),
                };
                using var notes = new Timer(
                    _ => Screen.Note($"{audit.Done:N0} of {count:N0} repeats done"),
                    null,
                    BetweenNotes,
                    BetweenNotes
                );
                Show(Locating(plan, () => audit.Run(count)), parsed.GetValue(json));
                return Task.CompletedTask;
            }
        );
        return command;
    }

    private static Plan Load(string path, IReadOnlyList<string> settings, string generator) =>
        Registry.Reader.Load(path, [.. settings, GeneratorComparison.Setting(generator)]);

    // A model's fault names its replication and point, as it does in a run.
    private static T Locating<T>(Plan plan, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception exception)
            when (((exception as AggregateException)?.Flatten().InnerException ?? exception)
                    is ReplicationException fault
            )
        {
            throw new StudyFailedException(Failure.Of(fault, plan));
        }
    }

    private static void Show(AuditResult result, bool json)
    {
        if (json)
        {
            Screen.Json(result);
            return;
        }

        Screen.Line($"A run is right if it {result.Criterion}.");
        Screen.Line(
            $"Right in {Figures.Percent(result.Achieved)} of {Figures.Count(result.Repeats, "repeat")} "
                + $"(95% interval {Figures.Percent(result.AchievedLow)} to {Figures.Percent(result.AchievedHigh)})."
        );
        if (result.Promised is { } promised)
            Screen.Line(
                $"That {(result.Consistent == true ? "is consistent with" : "falls short of")} the promised {Figures.Percent(promised)}."
            );
        Screen.Table(
            ["mean over repeats", ""],
            [
                ["replications", Figures.Number(result.MeanReplications)],
                .. result.Means.Select(entry => new[] { entry.Key.Replace('_', ' '), Figures.Number(entry.Value) }),
            ]
        );
        if (result.TruthReplications is { } replications)
            Screen.Line(
                $"The truth is unknown, so a run of {Figures.Count(replications, "replication")} at each point stands in for it."
            );
    }

    private static void Show(GeneratorComparison trial, bool json)
    {
        if (json)
        {
            Screen.Json(trial);
            return;
        }

        Screen.Table(
            ["generator", "answer"],
            trial.Generators.Select(answer => new[] { answer.Generator, answer.Summary }),
            textColumns: 2
        );
        if (trial.Agree is { } agree)
            Screen.Line(agree ? "Every generator makes the same choice." : "The choice depends on the generator.");
    }
}
