using WaterSim.Reports.Pages;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Results;

namespace WaterSim.Reports.Studies;

/// <summary>Finds the sections that belong to a result.</summary>
internal static class Sections
{
    private static readonly IReadOnlyList<IQuestionSection> Questions = Catalogue.Of<IQuestionSection>();
    private static readonly IReadOnlyList<IModelSection> Models = Catalogue.Of<IModelSection>();

    public static IQuestionSection ForQuestion(StudyResult result) =>
        Questions.FirstOrDefault(section => section.Question == result.Question) ?? new Bare(result.Question);

    public static IEnumerable<Block> ForModel(StudyResult result) =>
        Models.Where(section => section.Kind == result.Model.Kind).SelectMany(section => section.Blocks(result));

    private sealed record Bare(string Question) : IQuestionSection
    {
        public IEnumerable<Block> Blocks(StudyResult result) => [];
    }
}
