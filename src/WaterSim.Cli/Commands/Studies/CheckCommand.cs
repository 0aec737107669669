using System.CommandLine;
using WaterSim.Cli.Terminal;
using WaterSim.Core.Input;
using WaterSim.Studies.Plans;

namespace WaterSim.Cli.Commands.Studies;

/// <summary><c>check</c>: reads and briefly tries a study, and writes nothing.</summary>
internal sealed class CheckCommand : CommandWithExample
{
    private readonly StudyArguments study;
    private readonly Option<bool> json = CommonOptions.Json();

    public CheckCommand()
        : base(
            "check",
            "Reports every error and warning in a study, and estimates the work.",
            "watersim check nile/nile.yaml"
        )
    {
        study = new StudyArguments(this);
        AddOptions(json);
        SetInterruptibleAction(Run);
    }

    private void Run(ParseResult parsed, CancellationToken cancellation)
    {
        JitWarmup.Start(_ => { });
        try
        {
            var plan = study.Load(parsed);
            var work = WorkEstimate.Of(plan, cancellation);
            Screen.Report(plan.Warnings);
            if (parsed.GetValue(json))
                Screen.Json(ForJson(plan, work));
            else
                Show(plan, work);
        }
        catch (InputException exception) when (parsed.GetValue(json))
        {
            Screen.Json(new { Valid = false, Diagnostics = exception.Diagnostics.Select(ForJson) });
            throw;
        }
    }

    private static void Show(Plan plan, WorkEstimate work)
    {
        string warnings = plan.Warnings.Count > 0 ? $", with {Figures.Count(plan.Warnings.Count, "warning")}" : "";
        Screen.Line($"{plan.Bundle.FileName} is ready to run{warnings}.");

        string alternatives = Figures.Count(plan.Alternatives.Count, "alternative");
        string steps = Figures.Count(plan.Model.Info.WarmupSteps + plan.Model.Info.Steps, "step");
        Screen.Line($"It asks \"{plan.QuestionKind}\" of {alternatives}. A replication is {steps}.");

        if (work.IsWhole)
            Screen.Line($"It needs {InWords(work)}.");
        else
            Screen.Line($"It needs at least {InWords(work)}. How much more depends on what the {work.Stage} finds.");
    }

    private static string InWords(WorkEstimate work)
    {
        string amount = $"{Figures.Number(work.Steps)} steps";
        if (work.Replications > 0)
            amount = $"{Figures.Count(work.Replications, "replication")}, {amount}";

        if (work.Seconds is not { } seconds)
            return amount;
        if (seconds < 1)
            return $"{amount}: under a second";
        return $"{amount}: roughly {Figures.Duration(seconds)} on {Figures.Count(Environment.ProcessorCount, "thread")}";
    }

    private static object ForJson(Plan plan, WorkEstimate work) =>
        new
        {
            Valid = true,
            Diagnostics = plan.Warnings.Select(ForJson),
            Question = plan.QuestionKind,
            Alternatives = plan.Alternatives.Count,
            Work = work,
        };

    private static object ForJson(Diagnostic diagnostic) =>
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
