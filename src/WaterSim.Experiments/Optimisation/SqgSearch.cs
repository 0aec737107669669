using System.Text.Json.Serialization;
using WaterSim.Core.Models;
using WaterSim.Core.Storage;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Experiments.Optimisation;

/// <summary>
/// One search by <see cref="Sqg"/>, from its start to its end. Drive several at once with <see cref="ProcedureGroup"/>.
/// </summary>
[Stored("sqg-descent")]
internal sealed class SqgSearch : Procedure
{
    // Threads that run together come back this many times, to show their progress.
    private const int Segments = 10;

    private Sqg? sqg;

    public required SqgSettings Settings { get; init; }

    public required SqgState State { get; set; }

    /// <summary>Of all threads together, for estimates of the work ahead.</summary>
    public required double ModelStepsPerRound { get; init; }

    /// <summary>The answer so far, in the unit box.</summary>
    [JsonIgnore]
    public double[] End => State.End(Settings);

    /// <summary>The same as values of all the model's parameters.</summary>
    [JsonIgnore]
    public double[] EndParameters => Settings.Region.Parameters(End);

    // Threads that run apart leave the method's own arithmetic to be done here.
    private Sqg Sqg => sqg ??= new Sqg(Settings, State);

    /// <param name="key">Of its random numbers; another for each search.</param>
    public static SqgSearch From(double[] start, ModelInfo model, SqgSettings settings, ulong key) =>
        new()
        {
            Settings = settings,
            State = SqgState.Begin(settings, start, key),
            ModelStepsPerRound = settings.ModelStepsPerRound(model),
        };

    public override bool IsFinished() => State.Round == Settings.Rounds || State.Fault is not null;

    public override Round? Next()
    {
        if (IsFinished())
            return null;
        if (Settings.Options.SeparateThreads)
            return SearchRound([.. Sqg.Parameters.Select(OneRoundOf)], until: State.Round + 1);

        long until = Math.Min(Settings.Rounds, State.Round + (Settings.Rounds / Segments) + 1);
        return SearchRound([new SqgSegment(Settings, State, until)], until);
    }

    public override void Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
    {
        if (Settings.Options.SeparateThreads)
            AcceptThreads(outcomes);
        else
            State = ((SqgSegmentOutcome)outcomes[0]).State;
    }

    private Round SearchRound(Work[] work, long until) =>
        new("search", work)
        {
            LaterSteps = (Settings.Rounds - until) * ModelStepsPerRound,
            Objective = State.Round > 0 ? Settings.Goals[0].Sign * State.AverageScores[0] : null,
        };

    private ThreadRound OneRoundOf(double[] parameters, int thread) =>
        new(
            Name: $"{State.Key:x}/{thread}",
            PerturbationThread.Of(Settings, State),
            Parameters: [.. parameters],
            State.Round,
            State.SavedRuns[thread]
        );

    private void AcceptThreads(IReadOnlyList<Outcome> outcomes)
    {
        State.Fault = outcomes.OfType<ModelFault>().FirstOrDefault();
        if (State.Fault is not null)
            return;

        ThreadObservation[] observations = [.. outcomes.Cast<ThreadObservation>()];
        Sqg.Accept([.. observations.Select(observation => observation.Outputs)]);
        for (int thread = 0; thread < observations.Length; thread++)
            State.SavedRuns[thread] = observations[thread].Saved;
    }
}
