using System.Text;
using WaterSim.Core.Input;
using WaterSim.Documents.Parsing;

namespace WaterSim.Cli.Commands.Studies;

/// <summary>The folders of <c>examples/</c>, which are built into the tool.</summary>
internal static class BundledExamples
{
    private const string Prefix = "examples/";

    public static IEnumerable<string> Names =>
        Resources().Select(resource => PathOf(resource).Split('/')[0]).Distinct().Order(StringComparer.Ordinal);

    public static string Title(string name)
    {
        string text = Encoding.UTF8.GetString(Files(name)[$"{name}.yaml"]);
        var study = YamlReader.Parse(name, text, new Diagnostics()) as Mapping;
        return study?["title"] is Scalar title ? title.Text : "";
    }

    /// <summary>By path within the example.</summary>
    public static Dictionary<string, byte[]> Files(string name)
    {
        string folder = $"{name}/";
        var files = Resources()
            .Where(resource => PathOf(resource).StartsWith(folder, StringComparison.Ordinal))
            .ToDictionary(resource => PathOf(resource)[folder.Length..], Read);
        if (files.Count == 0)
        {
            throw new InputException(
                null,
                $"There is no example \"{name}\".",
                Spelling.Advise(name, Names, "examples")
            );
        }

        return files;
    }

    private static IEnumerable<string> Resources()
    {
        string[] all = typeof(BundledExamples).Assembly.GetManifestResourceNames();
        return all.Where(resource => resource.StartsWith(Prefix, StringComparison.Ordinal))
            .Order(StringComparer.Ordinal);
    }

    // A tool that was built on Windows has backslashes in these names.
    private static string PathOf(string resource) => resource[Prefix.Length..].Replace('\\', '/');

    private static byte[] Read(string resource)
    {
        using var stream = typeof(BundledExamples).Assembly.GetManifestResourceStream(resource)!;
        var content = new byte[stream.Length];
        stream.ReadExactly(content);
        return content;
    }
}
