using System.Text.RegularExpressions;

namespace WaterSim.Cli.Tests.Manual;

/// <summary>
/// Follows each page in an empty folder. The "$" lines of its console blocks are run in order, and a block whose first
/// line is a comment that names a file, such as "# study.yaml", is saved as that file.
/// </summary>
public sealed partial class ManualTests
{
    public static TheoryData<string> Pages =>
        [
            .. Directory
                .GetFiles(Path.Combine(Repository.Root, "docs"), "*.md")
                .Select(path => $"docs/{Path.GetFileName(path)}"),
            "README.md",
        ];

    [Theory(Explicit = true), MemberData(nameof(Pages))]
    public void A_pages_commands_work(string page)
    {
        using var here = new Workspace();
        List<string> script = ["set -e", $"export PATH='{AppContext.BaseDirectory}':$PATH"];
        List<string> promised = [];
        foreach (Match block in Fence().Matches(Read(page)))
        {
            string text = block.Groups["text"].Value;
            if (FileName().Match(text) is { Success: true } file)
                script.Add($"cat > {file.Groups[1]} <<'END_OF_FILE'\n{text}END_OF_FILE");
            if (block.Groups["language"].Value != "console")
                continue;
            string[] lines = text.Replace("\\\n", "").Split('\n');
            script.AddRange(
                lines.Where(line => line.StartsWith("$ ", StringComparison.Ordinal)).Select(line => line[2..])
            );
            promised.AddRange(lines.Where(line => !line.StartsWith("$ ", StringComparison.Ordinal)));
        }

        string printed = Programs
            .Run(here.Folder, "bash", "-c", $"exec 2>&1\n{string.Join('\n', script)}")
            .Succeeded()
            .Output;

        // The tutorial is followed word for word, so what it shows must be what is printed.
        if (page is "docs/tutorial.md" or "README.md")
            Assert.All(promised.SelectMany(line => line.Split("...")), part => Assert.Contains(part.Trim(), printed));
    }

    [Theory, MemberData(nameof(Pages))]
    public void A_pages_links_lead_somewhere(string page)
    {
        string folder = Path.GetDirectoryName(Path.Combine(Repository.Root, page))!;

        Assert.All(Link().Matches(Read(page)), link =>
            Assert.True(Path.Exists(Path.Combine(folder, link.Groups[1].Value)), link.Value)
        );
    }

    [Fact]
    public void The_readme_lists_every_page() =>
        Assert.All(Pages.Select(row => row.Data).Except(["README.md"]), page =>
            Assert.Contains($"({page})", Read("README.md"))
        );

    private static string Read(string page) => File.ReadAllText(Path.Combine(Repository.Root, page));

    [GeneratedRegex(@"^```(?<language>\w*)\n(?<text>.*?)^```$", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Fence();

    [GeneratedRegex(@"\A# ([\w-]+\.(?:yaml|py|csv))\n")]
    private static partial Regex FileName();

    [GeneratedRegex(@"\]\(([\w./-]+)(?:#[\w-]*)?\)")]
    private static partial Regex Link();
}
