namespace WaterSim.Documents.Fields;

/// <summary>
/// What may be written in one place of a study. Readers find unknown and missing keys by it, and the JSON Schema is
/// made from it.
/// </summary>
internal abstract record Schema
{
    public static Schema Number { get; } = new ScalarSchema("number");

    public static Schema Integer { get; } = new ScalarSchema("integer");

    public static Schema Text { get; } = new ScalarSchema("string");

    public static Schema Flag { get; } = new ScalarSchema("boolean");

    /// <summary>A number or a formula.</summary>
    public static Schema Formula { get; } = new UnionSchema(Number, Text);
}

/// <summary>A single value of one JSON type.</summary>
internal sealed record ScalarSchema(string JsonType) : Schema;

/// <summary>One of a few words.</summary>
internal sealed record ChoiceSchema(params string[] Words) : Schema;

/// <summary>A list whose items are all alike.</summary>
internal sealed record ListSchema(Schema Item) : Schema;

/// <summary>A map whose keys are the user's own names.</summary>
internal sealed record MapSchema(Schema Value) : Schema;

/// <summary>Any one of several schemas.</summary>
internal sealed record UnionSchema(params Schema[] Shapes) : Schema;

/// <summary>A map with fixed keys.</summary>
internal sealed record ObjectSchema(params KeySchema[] Keys) : Schema
{
    public ObjectSchema With(params KeySchema[] more) => new([.. Keys, .. more]);
}

/// <summary>One key of an <see cref="ObjectSchema"/>.</summary>
/// <param name="Help">
/// One sentence, with the default if there is one. Editors show it, and so does the error for a missing key.
/// </param>
internal sealed record KeySchema(string Name, Schema Value, string Help, bool Required = false);
