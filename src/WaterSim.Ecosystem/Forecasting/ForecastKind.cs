using WaterSim.Documents.Fields;
using WaterSim.Ecosystem.Reading;
using WaterSim.Studies.Questions;
using WaterSim.Studies.Reporting;

namespace WaterSim.Ecosystem.Forecasting;

/// <summary>Reads <c>forecast</c>.</summary>
internal sealed class ForecastKind : IQuestionKind
{
    private const long MaxPaths = 1_000_000_000;
    private const long MaxCells = 100_000;

    public string Name => "forecast";

    public string Purpose => "Show year by year how an ecosystem may develop, and when its producers invest.";

    public IQuestionSection Section => new ForecastSection();

    public ObjectSchema Keys =>
        new(
            new KeySchema("paths", Schema.Integer, "How many futures to simulate for each alternative.", Required: true)
        );

    public Question? Read(Section question, QuestionContext context)
    {
        long paths = question["paths"]?.Integer(1, MaxPaths) ?? 1;
        if (context.Definition is null)
            return null;
        if (context.Definition is not EcosystemDefinition ecosystem)
        {
            question.Field.Error("\"forecast\" needs a model of \"kind: ecosystem\".", "Ask \"simulate\" of this one.");
            return null;
        }

        var model = ecosystem.Model;
        long cells = (long)context.Alternatives.Count * model.Summarised.Length * model.Economy.Years;
        if (cells > MaxCells)
        {
            question.Field.Error(
                $"Alternatives x outputs x years is {cells:N0}, and a forecast's limit is {MaxCells:N0}.",
                "Forecast fewer alternatives or years, or ask \"simulate\"."
            );
        }

        return new ForecastQuestion(model, paths);
    }
}
