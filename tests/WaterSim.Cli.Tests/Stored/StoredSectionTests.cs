using System.Net;
using System.Xml.Linq;
using WaterSim.Reports.Pages;
using WaterSim.Studies.Reporting;
using WaterSim.Studies.Results;

namespace WaterSim.Cli.Tests.Stored;

/// <summary>Each question's part of the report, drawn from the result that release 0.1.0 stored for it.</summary>
public sealed class StoredSectionTests
{
    public static TheoryData<string> Questions => StoredQuestionTests.Questions;

    [Theory]
    [InlineData("compare", "How the two compare", "How many years does a ranking need?")]
    [InlineData("equilibrium", "What each player could still gain")]
    [InlineData("estimate", "How long did it take to know?")]
    [InlineData("forecast", "Welfare, water and prices", "When producers first invest", "The producers")]
    [InlineData("frontier", "The frontier")]
    [InlineData("optimize", "The rule", "How much does each parameter matter?", "How the search went")]
    [InlineData("search", "The finalists", "Many short runs, or a few long ones?")]
    [InlineData("select", "How the alternatives compare")]
    [InlineData("simulate", "Side by side")]
    [InlineData("tradeoff", "What one objective costs in another", "The best for each set of weights")]
    public void A_section_has_its_headings_with_sound_charts_and_tables(string question, params string[] headings)
    {
        var (result, section) = Load(question);

        Block[] blocks = [.. section.Blocks(result)];

        Assert.Equal(headings, blocks.OfType<Heading>().Select(heading => heading.Text));
        Assert.NotEmpty(blocks.OfType<Figure>());
        Assert.All(blocks.OfType<Figure>(), figure => Assert.NotEmpty(XElement.Parse(figure.Svg).Value.Trim()));
        foreach (var table in blocks.OfType<Table>())
            Assert.All(table.Rows, row => Assert.Equal(table.Columns.Count, row.Count));

        string page = PageRenderer.Render(new Page("", "", [new Facts(section.Headlines(result)), .. blocks]));
        Assert.DoesNotMatch(@"\bNaN\b|Infinity|∞", WebUtility.HtmlDecode(page));
    }

    [Theory, MemberData(nameof(Questions))]
    public void A_section_ranks_every_alternative_with_the_best_first(string question)
    {
        var (result, section) = Load(question);

        string[] ranking = [.. section.Ranking(result).Select(alternative => alternative.Name)];

        Assert.Equal(result.Alternatives.Select(alternative => alternative.Name).Order(), ranking.Order());
        if (result.Answer.TryGetProperty("best", out var best))
            Assert.Equal(best.GetString(), ranking[0]);
    }

    [Theory, MemberData(nameof(Questions))]
    public void The_tables_are_those_that_were_stored_beside_the_result(string question)
    {
        using var here = new Workspace();
        here.CopyFrom(FolderOf(question));
        var stored = Tables(here);
        foreach (string name in stored.Keys)
            File.Delete(here.PathOf(name));

        new ResultFiles(Registry.Catalogue).Redraw(here.Folder);

        Assert.Equal(stored, Tables(here));
    }

    private static string FolderOf(string question) => Path.Combine(StoredQuestionTests.Fixtures, question, "finished");

    private static (StudyResult Result, IQuestionSection Section) Load(string question)
    {
        var result = ResultFolder.Read<StudyResult>(Path.Combine(FolderOf(question), ResultFolder.Result));
        return (result, Registry.Catalogue.QuestionSection(result));
    }

    private static Dictionary<string, string> Tables(Workspace here)
    {
        var names = Directory.GetFiles(here.Folder, "*.csv").Select(path => Path.GetFileName(path));
        return names.Where(name => name != ResultFolder.Series).ToDictionary(name => name, here.Read);
    }
}
