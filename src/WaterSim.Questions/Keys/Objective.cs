using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Experiments.Sampling;
using WaterSim.Studies.Questions;

namespace WaterSim.Questions.Keys;

/// <summary>The output that a question's <c>maximize</c> or <c>minimize</c> names.</summary>
/// <param name="Where">Where the study names it.</param>
internal sealed record Objective(Goal Goal, string Name, string? Unit, Location Where)
{
    public const string Maximize = "maximize";
    public const string Minimize = "minimize";

    public static ObjectSchema Keys { get; } =
        new(
            new(Maximize, Schema.Text, "The output to make large."),
            new(Minimize, Schema.Text, "The output to make small.")
        );

    public string Superlative => Goal.Maximize ? "highest" : "lowest";

    public string Direction => Goal.Maximize ? Maximize : Minimize;

    /// <summary>Null after reporting an error, or if the model could not be read.</summary>
    public static Objective? Read(Section section, QuestionContext context)
    {
        var maximize = section[Maximize];
        var minimize = section[Minimize];
        if (maximize is not null && minimize is not null)
        {
            minimize.Error(
                "There is both \"maximize\" and \"minimize\".",
                "Keep one. To weigh two objectives, ask \"tradeoff\"."
            );
        }
        else if (maximize is null && minimize is null)
        {
            section.Field.Error(
                $"\"{section.Field.Name}\" has no objective.",
                "Add \"minimize: OUTPUT\" or \"maximize: OUTPUT\"."
            );
        }

        return NamedBy(maximize ?? minimize, maximize is not null, context);
    }

    /// <summary>The output that a field's value names; null if there is no such field or output.</summary>
    public static Objective? NamedBy(Field? field, bool maximize, QuestionContext context)
    {
        if (field is null || context.Output(field) is not { } position)
            return null;

        var output = context.Outputs[position];
        return new Objective(new Goal(position, maximize), output.Name, output.Unit, field.Where);
    }

    /// <summary>A value with its unit.</summary>
    public string Amount(double value) => Unit is null ? Figures.Number(value) : $"{Figures.Number(value)} {Unit}";
}
