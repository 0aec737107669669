using WaterSim.Documents.Fields;
using WaterSim.Studies.Reporting;

namespace WaterSim.Studies.Questions;

/// <summary>A top-level key that asks a question.</summary>
internal interface IQuestionKind
{
    string Name { get; }

    /// <summary>One sentence, for editors.</summary>
    string Purpose { get; }

    ObjectSchema Keys { get; }

    /// <summary>Its part of the report.</summary>
    IQuestionSection Section { get; }

    /// <summary>Null only after reporting an error.</summary>
    Question? Read(Section question, QuestionContext context);
}
