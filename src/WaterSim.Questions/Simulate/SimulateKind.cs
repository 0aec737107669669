using WaterSim.Documents.Fields;
using WaterSim.Questions.Keys;
using WaterSim.Studies.Questions;
using WaterSim.Studies.Reporting;

namespace WaterSim.Questions.Simulate;

/// <summary>Reads <c>simulate</c>.</summary>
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

    public Question Read(Section question, QuestionContext context)
    {
        long replications = question["replications"]?.Integer(1, RequirementKeys.MaxReplications) ?? 1;
        bool common = question["common_random_numbers"]?.Flag() ?? false;
        return new SimulateQuestion(replications, common);
    }
}
