namespace WaterSim.Studies.Documents;

/// <summary>
/// What may be written in one place of a study. Readers find unknown and missing keys by it, and the JSON Schema is
/// made from it.
/// </summary>
internal abstract record Shape
{
    public static Shape Number { get; } = new Simple("number");

    public static Shape Integer { get; } = new Simple("integer");

    public static Shape Text { get; } = new Simple("string");

    public static Shape Flag { get; } = new Simple("boolean");

    /// <summary>A number or a formula.</summary>
    public static Shape Formula { get; } = new OneOf(Number, Text);
}

internal sealed record Simple(string JsonType) : Shape;

internal sealed record Choice(params string[] Words) : Shape;

internal sealed record ListOf(Shape Item) : Shape;

/// <summary>A map whose keys are the user's own names.</summary>
internal sealed record MapOf(Shape Value) : Shape;

internal sealed record OneOf(params Shape[] Shapes) : Shape;

/// <summary>A map with fixed keys.</summary>
internal sealed record Form(params Key[] Keys) : Shape
{
    public Form With(params Key[] more) => new([.. Keys, .. more]);
}

/// <param name="Help">
/// One sentence, with the default if there is one. Editors show it, and so does the error for a missing key.
/// </param>
internal sealed record Key(string Name, Shape Shape, string Help, bool Required = false);
