using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Generation;
using WaterSim.Inflows.Reading;
using WaterSim.Network.Simulation;
using WaterSim.Studies.Models;

namespace WaterSim.Network.Reading;

/// <summary>Reads when a network's replications start, and how long they are.</summary>
internal static class ClockReader
{
    private const long MaxYears = 100_000_000;
    private const int MaxDaysPerStep = 365;

    /// <param name="flows">Null if the model has none, or they could not be read.</param>
    public static Clock Read(Section model, ModelContext context, TimeStep step, IFlowSource? flows)
    {
        var timeline = ReadTimeline(model, step, flows);
        long warmupYears = context.Integer(model["warmup_years"], 0, MaxYears) ?? 0;
        long warmupSteps = timeline.StepsIn(warmupYears);

        long? askedSteps = context.Integer(model["years"], 1, MaxYears) is { } years
            ? timeline.StepsIn(warmupYears + years) - warmupSteps
            : context.Integer(model["steps"], 1, MaxYears);
        CheckLength(model, timeline, flows, neededSteps: warmupSteps + (askedSteps ?? 1));

        // A length that is not known is taken as the longest, so that nothing else seems to come too late.
        long? recordedSteps = (flows?.Length / timeline.DaysPerStep) - warmupSteps;
        long steps = askedSteps ?? recordedSteps ?? timeline.StepsIn(MaxYears);
        return new Clock(timeline, warmupYears, Math.Max(1, steps));
    }

    private static Timeline ReadTimeline(Section model, TimeStep step, IFlowSource? flows)
    {
        int daysPerStep = (int)(model["days_per_step"]?.Integer(1, MaxDaysPerStep) ?? 1);
        if (daysPerStep > 1 && step != TimeStep.Day)
        {
            model["days_per_step"]
                ?.Error("\"days_per_step\" goes with \"step: day\".", "Change the step, or remove this.");
            daysPerStep = 1;
        }

        var firstDay = flows?.Start ?? model["start"]?.Days()?.First ?? StepCalendar.DefaultStart;
        if (model["start"] is { } start && model["inflows"] is not null)
            start.Error("A model with inflows starts when they do.", "Move \"start\" under \"inflows\".");
        return new Timeline(new StepCalendar(step, firstDay), daysPerStep);
    }

    private static void CheckLength(Section model, Timeline timeline, IFlowSource? flows, long neededSteps)
    {
        if (model["years"] is not null && model["steps"] is { } steps)
        {
            steps.Error("\"years\" and \"steps\" say the same thing in two ways.", "Keep one.");
            return;
        }

        var length = model["years"] ?? model["steps"];
        long neededRows = neededSteps * timeline.DaysPerStep;
        if (flows?.Length is { } recordRows)
        {
            if (recordRows >= neededRows)
                return;

            string recorded = Figures.Count(recordRows, timeline.Calendar.Step.Name());
            (length ?? model["warmup_years"] ?? model["inflows"])?.Error(
                $"The record has {recorded}, but a replication needs {neededRows:N0}, warm-up included.",
                "Ask for fewer years, leave them out to replay all of it, or use \"generator: auto\"."
            );
            return;
        }

        // Inflows that could not be read might have been a record, which has a length of its own.
        bool hasUnreadInflows = flows is null && model["inflows"] is not null;
        if (length is null && !hasUnreadInflows)
        {
            model.Field.Error(
                "A network model needs \"years\".",
                "Add the number of years in a replication, as in \"years: 50\"."
            );
        }
    }
}
