using System.CommandLine;
using WaterSim.Cli.Terminal;
using WaterSim.Core.Input;
using WaterSim.Studies.Plans;

namespace WaterSim.Cli.Commands.Studies;

internal sealed class CheckCommand : ICommandDefinition
{
    public Command Create()
    {
        var command = new CommandWithExample(
            "check",
            "Reports every error and warning in a study, and estimates the work.",
            "watersim check nile/nile.yaml"
        );
        var study = new StudyArguments(command);
        var json = CommonOptions.Json();
        command.Options.Add(json);
        command.SetAction(
            (parsed, cancellation) =>
            {
                JitWarmup.Start(_ => { });
                try
                {
                    var plan = study.Load(parsed);
                    Show(plan, WorkEstimate.Of(plan, cancellation), parsed.GetValue(json));
                }
                catch (InputException exception) when (parsed.GetValue(json))
                {
                    Screen.Json(new { Valid = false, Diagnostics = exception.Diagnostics.Select(Describe) });
                    throw;
                }

                return Task.CompletedTask;
            }
        );
        return command;
    }

    private static void Show(Plan plan, WorkEstimate work, bool json)
    {
        Screen.Report(plan.Warnings);
        if (json)
        {
            Screen.Json(
                new
                {
                    Valid = true,
                    Diagnostics = plan.Warnings.Select(Describe),
                    Question = plan.QuestionKind,
                    Alternatives = plan.Alternatives.Count,
                    Work = work,
                }
            );
            return;
        }

        var info = plan.Model.Info;
        string warnings = plan.Warnings.Count > 0 ? $", with {Figures.Count(plan.Warnings.Count, "warning")}" : "";
        Screen.Line($"{plan.Bundle.FileName} is ready to run{warnings}.");
        Screen.Line(
            $"It asks \"{plan.QuestionKind}\" of {Figures.Count(plan.Alternatives.Count, "alternative")}. A replication is {Figures.Count(info.WarmupSteps + info.Steps, "step")}."
        );
        string amount =
            work.Replications > 0
                ? $"{Figures.Count(work.Replications, "replication")}, {Figures.Number(work.Steps)} steps"
                : $"{Figures.Number(work.Steps)} steps";
        string time = work.Seconds switch
        {
            null => "",
            < 1 => ": under a second",
            { } seconds =>
                $": roughly {Figures.Duration(seconds)} on {Figures.Count(Environment.ProcessorCount, "thread")}",
        };
        Screen.Line(
            work.IsWhole
                ? $"It needs {amount}{time}."
                : $"It needs at least {amount}{time}. How much more depends on what the {work.Stage} finds."
        );
    }

    private static object Describe(Diagnostic diagnostic) =>
        new
        {
            diagnostic.Severity,
            diagnostic.Where?.File,
            diagnostic.Where?.Line,
            diagnostic.Where?.Column,
            diagnostic.Message,
            diagnostic.Fix,
        };
}
