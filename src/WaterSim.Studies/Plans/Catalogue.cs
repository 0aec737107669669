using WaterSim.Documents.Fields;
using WaterSim.Reports.Pages;
using WaterSim.Studies.Models;
using WaterSim.Studies.Questions;
using WaterSim.Studies.Reporting;
using WaterSim.Studies.Results;

namespace WaterSim.Studies.Plans;

/// <summary>The kinds of model and question that a study may name.</summary>
internal sealed record Catalogue(IReadOnlyList<IModelKind> Models, IReadOnlyList<IQuestionKind> Questions)
{
    /// <summary>The keys of a study, given the schemas of its model and of each question.</summary>
    public ObjectSchema StudyKeys(Schema model, Func<IQuestionKind, Schema> question) =>
        new([
            new("$schema", Schema.Text, "The JSON Schema that editors check this file against."),
            new("title", Schema.Text, "What the study asks, for the report."),
            new("seed", Schema.Integer, "Fixes every random number; 1 by default."),
            new("model", model, "What to simulate.", Required: true),
            new("alternatives", AlternativesReader.Keys, "Each plan's parameter values by name, or a grid of them."),
            .. Questions.Select(kind => new KeySchema(kind.Name, question(kind), kind.Purpose)),
        ]);

    /// <summary>A kind's own keys, and those that every model has.</summary>
    public static ObjectSchema ModelKeys(IModelKind kind) =>
        new([
            new("kind", new ChoiceSchema(kind.Name), "The kind of model.", Required: true),
            new("parameters", new MapSchema(Schema.Formula), "Named numbers that formulas use and alternatives set."),
            .. kind.Keys.Keys,
        ]);

    /// <summary>The part of the report that belongs to a result's question.</summary>
    public IQuestionSection QuestionSection(StudyResult result) =>
        Questions.FirstOrDefault(kind => kind.Name == result.Question)?.Section ?? new EmptySection();

    /// <summary>The part of the report that belongs to a result's model, if it has one.</summary>
    public IModelSection? ModelSection(StudyResult result) =>
        Models.FirstOrDefault(kind => kind.Name == result.Model.Kind)?.Section;

    // For a question that a later release added.
    private sealed class EmptySection : IQuestionSection
    {
        public IEnumerable<Block> Blocks(StudyResult result) => [];
    }
}
