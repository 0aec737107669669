namespace WaterSim.Core.Input;

/// <summary>A place in a user's file. Lines and columns count from 1; line 0 means the file as a whole.</summary>
/// <param name="File">The file as the user named it, or the option that supplied the text.</param>
/// <param name="Length">How many characters to underline.</param>
/// <param name="Text">The whole line, to quote.</param>
internal sealed record Location(string File, int Line = 0, int Column = 0, int Length = 0, string? Text = null)
{
    public override string ToString() =>
        (Line, Column) switch
        {
            (0, _) => File,
            (_, 0) => $"{File}:{Line}",
            _ => $"{File}:{Line}:{Column}",
        };
}
