using System.CommandLine;
using WaterSim.Cli.Terminal;
using WaterSim.Core.Input;
using WaterSim.Studies.Plans;

namespace WaterSim.Cli.Commands.Studies;

internal sealed class InitCommand : ICommandDefinition
{
    private const string SchemaFile = "study.schema.json";

    public int Order => 10;

    public Command Create()
    {
        var example = new Argument<string?>("example") { Description = "The example to write; with none, they are listed.", Arity = ArgumentArity.ZeroOrOne };
        example.CompletionSources.Add(_ => Examples.Names);
        var folder = new Argument<string?>("folder") { Description = "Where to write it; by default, a folder of the example's name.", Arity = ArgumentArity.ZeroOrOne };
        var command = new CommandWithExample("init", "Lists the bundled examples, or writes one out, ready to run.", "watersim init nile") { example, folder };
        command.SetAction(parsed =>
        {
            if (parsed.GetValue(example) is not { } name)
                List();
            else
                Write(parsed.GetValue(folder) ?? name, $"{name}.yaml", Examples.Files(name));
        });
        return command;
    }

    private static void List()
    {
        Screen.Table(["example", "asks"], Examples.Names.Select(name => (IReadOnlyList<string>)[name, Examples.Title(name)]), textColumns: 2);
        Screen.Line();
        Screen.Line("Write one out with \"watersim init EXAMPLE\".");
    }

    private static void Write(string folder, string study, Dictionary<string, byte[]> files)
    {
        // Editors that speak the YAML language server then complete and check the keys.
        foreach (string name in files.Keys.Where(name => name == study).ToList())
            files[name] = [.. System.Text.Encoding.UTF8.GetBytes($"# yaml-language-server: $schema={SchemaFile}\n"), .. files[name]];

        foreach (var (name, content) in files)
        {
            string path = Path.Combine(folder, name);
            if (File.Exists(path) && !File.ReadAllBytes(path).AsSpan().SequenceEqual(content))
                throw new InputException(new Location(path), "This file exists already, and differs from the one to be written.", "Name another folder, or move the file away.");
        }

        files[SchemaFile] = System.Text.Encoding.UTF8.GetBytes(StudySchema.Write());
        foreach (var (name, content) in files)
        {
            string path = Path.Combine(folder, name);
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            File.WriteAllBytes(path, content);
        }

        Screen.Line($"Wrote {string.Join(", ", files.Keys)} in {folder}. Next:");
        Screen.Line($"  watersim run {Path.Combine(folder, study)}");
    }
}
