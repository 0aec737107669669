using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Experiments.Sampling;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Questions;

namespace WaterSim.Questions.Keys;

/// <summary>A question's <c>maximize</c> or <c>minimize</c>.</summary>
internal sealed record Objective(Goal Goal, string Name, string? Unit, Location Where)
{
    public static ObjectSchema Keys { get; } =
        new(
            new("maximize", Schema.Text, "The output to make large."),
            new("minimize", Schema.Text, "The output to make small.")
        );

    /// <summary>"lowest" or "highest".</summary>
    public string Superlative => Goal.Maximize ? "highest" : "lowest";

    /// <summary>"maximize" or "minimize".</summary>
    public string Direction => Goal.Maximize ? "maximize" : "minimize";

    /// <summary>Null after reporting an error, or if the model could not be read.</summary>
    public static Objective? Read(Section section, QuestionContext context)
    {
        var (maximize, minimize) = (section["maximize"], section["minimize"]);
        if (maximize is not null && minimize is not null)
            minimize.Error(
                "There is both \"maximize\" and \"minimize\".",
                "Keep one. To weigh two objectives, ask \"tradeoff\"."
            );
        else if (maximize is null && minimize is null)
            section.Field.Error(
                $"\"{section.Field.Name}\" has no objective.",
                "Add \"minimize: OUTPUT\" or \"maximize: OUTPUT\"."
            );
        return Of(maximize ?? minimize, maximize is not null, context);
    }

    /// <summary>The output that a field's value names.</summary>
    public static Objective? Of(Field? field, bool maximize, QuestionContext context) =>
        context.Output(field) is { } output
            ? new(new Goal(output, maximize), context.Outputs[output].Name, context.Outputs[output].Unit, field!.Where)
            : null;

    /// <summary>A value with its unit.</summary>
    public string Amount(double value) => Unit is null ? Figures.Number(value) : $"{Figures.Number(value)} {Unit}";

    /// <summary>Reports why the output cannot be measured on one long run, if it cannot.</summary>
    /// <param name="what">The key that needs a long run.</param>
    public void RequireLongRun(Plan plan, Diagnostics diagnostics, string what, string fix)
    {
        if (plan.Model.Info.Outputs[Goal.Output].IsPathwise)
            diagnostics.Error(Where, $"{what} needs one long run, but \"{Name}\" belongs to a whole replication.", fix);
        else if (!plan.Model.Info.CanRunOn || !plan.Model.Info.IsRandom)
            diagnostics.Error(
                Where,
                $"{what} needs one long random run, but this model replays a record, changes with time or runs only whole replications.",
                fix
            );
    }
}
