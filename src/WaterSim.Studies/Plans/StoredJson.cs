using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;
using WaterSim.Core.Storage;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Studies.Plans;

/// <summary>
/// The JSON of checkpoints and messages. Every double comes back with the same bits. A value declared as an abstract
/// class of ours is written as <c>["its stored name", {...}]</c>.
/// </summary>
internal static class StoredJson
{
    private static readonly Lazy<Dictionary<string, Type>> Types = new(() =>
        new[] { typeof(Procedure).Assembly, Assembly.Load("WaterSim.Ecosystem"), typeof(StoredJson).Assembly }
            .SelectMany(assembly => assembly.GetTypes())
            .Where(type => type.IsDefined(typeof(StoredAttribute)))
            .ToDictionary(NameOf)
    );

    public static JsonSerializerOptions Options { get; } =
        new()
        {
            NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
            IncludeFields = true,
            Converters = { new SubclassConverters() },
        };

    public static byte[] Write<T>(T value) => JsonSerializer.SerializeToUtf8Bytes(value, Options);

    public static T Read<T>(ReadOnlySpan<byte> json) => JsonSerializer.Deserialize<T>(json, Options)!;

    private static string NameOf(Type type) =>
        type.GetCustomAttribute<StoredAttribute>()?.Name
        ?? throw new NotSupportedException($"{type} needs [Stored] to be kept in a checkpoint.");

    // Built-in polymorphism would prepare every subclass at start-up; this prepares only those met.
    private sealed class SubclassConverters : JsonConverterFactory
    {
        public override bool CanConvert(Type typeToConvert) =>
            typeToConvert is { IsAbstract: true, IsClass: true }
            && typeToConvert.Namespace?.StartsWith("WaterSim.", StringComparison.Ordinal) == true
            && !typeToConvert.IsDefined(typeof(JsonDerivedTypeAttribute));

        public override JsonConverter CreateConverter(Type typeToConvert, JsonSerializerOptions options) =>
            (JsonConverter)Activator.CreateInstance(typeof(SubclassConverter<>).MakeGenericType(typeToConvert))!;
    }

    private sealed class SubclassConverter<T> : JsonConverter<T>
        where T : class
    {
        public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            reader.Read();
            string name = reader.GetString()!;
            if (!Types.Value.TryGetValue(name, out var type) || !type.IsAssignableTo(typeToConvert))
                throw new JsonException($"\"{name}\" is not a {typeToConvert.Name} of this release.");
            reader.Read();
            var value = (T)JsonSerializer.Deserialize(ref reader, type, options)!;
            reader.Read();
            return value;
        }

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options)
        {
            writer.WriteStartArray();
            writer.WriteStringValue(NameOf(value.GetType()));
            JsonSerializer.Serialize(writer, value, value.GetType(), options);
            writer.WriteEndArray();
        }
    }
}
