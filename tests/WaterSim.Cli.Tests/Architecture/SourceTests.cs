using System.Text.RegularExpressions;

namespace WaterSim.Cli.Tests.Architecture;

/// <summary>What keeps the source easy to find one's way in.</summary>
public sealed partial class SourceTests
{
    private static readonly Dictionary<string, string> Sources = Directory
        .GetFiles(Path.Combine(Repository.Root, "src"), "*.cs", SearchOption.AllDirectories)
        .Where(path => !path.Split(Path.DirectorySeparatorChar).Contains("obj"))
        .ToDictionary(path => Path.GetRelativePath(Repository.Root, path), File.ReadAllText);

    [Fact]
    public void No_type_name_is_used_twice()
    {
        var wholeTypes = Sources
            .Values.SelectMany(text => Declaration().Matches(text))
            .Where(match => !match.Value.Contains(" partial "));

        var repeated = wholeTypes.CountBy(match => match.Groups["name"].Value).Where(name => name.Value > 1);

        Assert.Empty(repeated);
    }

    [Fact]
    public void A_file_is_named_for_its_type()
    {
        var misnamed = Sources
            .Where(source => !Declares(source.Value, Path.GetFileName(source.Key).Split('.')[0]))
            .Select(source => Path.GetFileName(source.Key));

        Assert.Equal(["Program.cs"], misnamed);

        static bool Declares(string text, string type) =>
            Declaration().Matches(text).Any(match => match.Groups["name"].Value == type);
    }

    [Fact]
    public void Only_long_strings_pass_120_columns()
    {
        var lines = Sources.Values.SelectMany(text => RawString().Replace(text, "").Split('\n'));

        var tooLong = lines.Where(line =>
            line.Length > 120 && (!line.Contains('"') || line.TrimStart().StartsWith("//"))
        );

        Assert.Empty(tooLong);
    }

    [Fact]
    public void The_contracts_stay_a_small_part_of_the_source()
    {
        double all = Sources.Values.Sum(text => text.Length);
        double studies = Sources
            .Where(source => source.Key.Contains("WaterSim.Studies"))
            .Sum(source => source.Value.Length);

        Assert.InRange(studies / all, 0.01, 0.08);
    }

    [GeneratedRegex(
        @"^ *(internal|public|private|protected)[a-z ]* (class|record|struct|enum|interface) (?<name>[A-Z]\w+)",
        RegexOptions.Multiline
    )]
    private static partial Regex Declaration();

    [GeneratedRegex("\"\"\".*?\"\"\"", RegexOptions.Singleline)]
    private static partial Regex RawString();
}
