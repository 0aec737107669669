using System.Text.Json.Serialization;
using WaterSim.Core.Models;
using WaterSim.Core.Random;
using WaterSim.Core.Storage;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Experiments.Optimisation;

/// <summary>One search from its start to its end. Drive several at once with <see cref="ProcedureGroup"/>.</summary>
[Stored("sqg-descent")]
internal sealed class SqgSearch : Procedure
{
    // Threads that run together come back this often, to show their progress.
    private const int Legs = 10;

    private Sqg? sqg;

    public required SqgSettings Settings { get; init; }

    public required SqgState State { get; set; }

    /// <summary>The model steps in one round of all threads.</summary>
    public required double RoundSteps { get; init; }

    /// <summary>The answer so far, in the unit box.</summary>
    [JsonIgnore]
    public double[] End => State.End(Settings);

    /// <summary>The same as values of all the model's parameters.</summary>
    [JsonIgnore]
    public double[] EndParameters => Settings.Region.Parameters(End);

    private Sqg Sqg => sqg ??= new Sqg(Settings, State);

    /// <param name="key">From <see cref="Seeds.Derive"/>; another for each search.</param>
    public static SqgSearch From(double[] start, ModelInfo model, SqgSettings settings, ulong key) =>
        new()
        {
            Settings = settings,
            State = SqgState.Begin(settings, start, key),
            RoundSteps = settings.Threads * settings.ModelSteps(model),
        };

    public override Round? Next()
    {
        if (State.Round == Settings.Rounds || State.Fault is not null)
            return null;

        long until = Settings.Options.SeparateThreads
            ? State.Round + 1
            : Math.Min(Settings.Rounds, State.Round + (Settings.Rounds / Legs) + 1);
        return new Round(
            "search",
            Settings.Options.SeparateThreads
                ? [.. Sqg.Parameters.Select(OnItsOwn)]
                : [new SqgSegment(Settings, State, until)]
        )
        {
            LaterSteps = (Settings.Rounds - until) * RoundSteps,
            Objective = State.Round > 0 ? Settings.Goals[0].Sign * State.Average[Settings.Region.Size] : null,
        };
    }

    public override void Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
    {
        if (outcomes[0] is SqgSegmentOutcome travelled)
        {
            State = travelled.State;
            return;
        }

        State.Fault = outcomes.OfType<ModelFault>().FirstOrDefault();
        if (State.Fault is not null)
            return;
        ThreadObservation[] observations = [.. outcomes.Cast<ThreadObservation>()];
        Sqg.Accept([.. observations.Select(observation => observation.Outputs)]);
        for (int i = 0; i < observations.Length; i++)
            State.Runs[i] = observations[i].Saved;
    }

    private Work OnItsOwn(double[] parameters, int thread) =>
        new ThreadRound(
            $"{State.Key:x}/{thread}",
            PerturbationThread.Of(Settings, State),
            Settings.Goals,
            [.. parameters],
            State.Round,
            State.Runs[thread]
        );
}
