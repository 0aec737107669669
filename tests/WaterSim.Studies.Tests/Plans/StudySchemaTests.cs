using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;
using WaterSim.Core.Input;
using WaterSim.Documents.Parsing;
using WaterSim.Studies.Plans;

namespace WaterSim.Studies.Tests.Plans;

public sealed class StudySchemaTests
{
    private static readonly JsonSchema Schema = JsonSchema.FromText(StudySchema.Write(Registry.Catalogue));

    public static TheoryData<string> Studies =>
        [
            .. Directory
                .GetDirectories(Path.Combine(Repository.Root, "examples"))
                .Select(folder => Path.Combine(folder, $"{Path.GetFileName(folder)}.yaml"))
                .Concat(Directory.GetFiles(Repository.Data("studies"), "*.yaml"))
                .Select(path => Path.GetRelativePath(Repository.Root, path)),
        ];

    [Theory, MemberData(nameof(Studies))]
    public void Every_study_that_we_ship_fits_the_schema(string path) =>
        Assert.True(Fits(File.ReadAllText(Path.Combine(Repository.Root, path))));

    [Theory]
    [InlineData("capacity:", "capacty:")]
    [InlineData("probability: 0.95", "probability: [0.95]")]
    [InlineData("type: outlet", "type: sea")]
    [InlineData("seed: 1", "simulate: {replications: 1}")]
    public void A_mistake_does_not(string right, string wrong) =>
        Assert.False(Fits(File.ReadAllText(Repository.Data("studies/nile.yaml")).Replace(right, wrong)));

    private static bool Fits(string yaml) =>
        Schema
            .Evaluate(JsonSerializer.SerializeToElement(ToJson(YamlReader.Parse("study", yaml, new Diagnostics()))))
            .IsValid;

    // Scalars get the types that an editor's YAML reader would give them.
    private static JsonNode? ToJson(DocumentNode node) =>
        node switch
        {
            Mapping map => new JsonObject(
                map.Entries.Select(entry => KeyValuePair.Create(entry.Key.Text, ToJson(entry.Value)))
            ),
            Sequence list => new JsonArray([.. list.Items.Select(ToJson)]),
            Scalar { IsNull: true } => null,
            Scalar { IsQuoted: false, Text: "true" or "false" } flag => flag.Text == "true",
            Scalar { IsQuoted: false } plain
                when double.TryParse(plain.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) =>
                number,
            _ => ((Scalar)node).Text,
        };
}
