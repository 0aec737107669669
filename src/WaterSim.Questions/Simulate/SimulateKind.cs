using WaterSim.Documents.Fields;
using WaterSim.Studies.Questions;
using WaterSim.Studies.Reporting;

namespace WaterSim.Questions.Simulate;

internal sealed class SimulateKind : IQuestionKind
{
    public string Name => "simulate";

    public string Purpose => "Run every alternative a fixed number of times.";

    public IQuestionSection Section => new SimulateSection();

    public ObjectSchema Keys =>
        new(
            new("replications", Schema.Integer, "How many times to run each alternative.", Required: true),
            new("common_random_numbers", Schema.Flag, "Whether all alternatives meet the same flows; false by default.")
        );

    public Question Read(Section question, QuestionContext context) =>
        new SimulateQuestion(
            question["replications"]?.Integer(1, 1_000_000_000_000) ?? 1,
            question["common_random_numbers"]?.Flag() ?? false
        );
}
