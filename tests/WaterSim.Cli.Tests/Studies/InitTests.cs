namespace WaterSim.Cli.Tests.Studies;

public sealed class InitTests : IDisposable
{
    private readonly Workspace here = new();

    [Fact]
    public void A_users_own_record_becomes_a_study_that_runs()
    {
        // Synthetic monthly rates with a mean of 10 m3/s, which is 316 hm3 a year.
        var random = new Random(1);
        var rows = Enumerable
            .Range(0, 480)
            .Select(month =>
                $"01/{(month % 12) + 1:00}/{1980 + (month / 12)};{2 + (16 * random.NextDouble()):0.00}".Replace(
                    '.',
                    ','
                )
            );
        string record = here.Write("Río Alto.csv", $"Fecha;Caudal \"1\"\n{string.Join('\n', rows)}\n");

        Assert.Contains(
            "watersim run 'mine/Río Alto.yaml'",
            here.Run("init", record, "mine", "--unit", "m3/s", "--date-order", "dmy").Succeeded().Output
        );

        Assert.Matches("mean flow is about 3[12]0 hm3 a year", here.Read("mine/Río Alto.yaml"));
        Assert.StartsWith(
            "size=",
            here.Run("run", "mine/Río Alto.yaml", "--json").Json.GetProperty("answer").GetProperty("best").GetString()
        );
    }

    [Fact]
    public void The_site_taken_from_several_is_named()
    {
        string record = here.Write(
            "two.csv",
            $"year,north,south\n{string.Join('\n', Enumerable.Range(1950, 30).Select(year => $"{year},{10 + (year % 7)},{20 + (year % 5)}"))}\n"
        );

        Assert.Contains(
            "uses \"north\". Other columns, which --site can choose: south",
            here.Run("init", record).Succeeded().Error
        );
    }

    [Fact]
    public void An_edited_file_is_not_written_over()
    {
        here.Write("nile/nile.yaml", "mine");

        here.Run("init", "nile").Refused("exists already");
        here.Run("init", "nile", "nile/nile.yaml").Refused("cannot be written");
        Assert.Equal("mine", here.Read("nile/nile.yaml"));
    }

    [Fact]
    public void Bash_completes_commands_examples_and_options()
    {
        string script = $$"""
            PATH='{{AppContext.BaseDirectory}}':$PATH
            source <(watersim completion bash)
            for COMP_LINE in "watersim ch" "watersim init ni" "watersim run s.yaml --thr"; do
              read -ra COMP_WORDS <<< "$COMP_LINE"
              COMP_CWORD=$(( ${#COMP_WORDS[@]} - 1 )) COMP_POINT=${#COMP_LINE} _watersim
              echo "${COMPREPLY[*]}"
            done
            """;

        Assert.Equal("check\nnile\n--threads\n", Programs.Run(here.Folder, "bash", "-c", script).Succeeded().Output);
    }

    public void Dispose() => here.Dispose();
}
