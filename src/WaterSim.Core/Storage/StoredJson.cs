using System.Collections.Concurrent;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace WaterSim.Core.Storage;

/// <summary>
/// The JSON of checkpoints and messages. Every double comes back with the same bits. A value declared as an abstract
/// class of ours is written as <c>["its stored name", {...}]</c>.
/// </summary>
internal static class StoredJson
{
    private static readonly ConcurrentDictionary<string, Type?> TypesByName = new();

    public static JsonSerializerOptions Options { get; } =
        new()
        {
            NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
            IncludeFields = true,
            TypeInfoResolver = new DefaultJsonTypeInfoResolver(),
            Converters = { new SubclassConverterFactory() },
        };

    public static byte[] Write<T>(T value) => JsonSerializer.SerializeToUtf8Bytes(value, Options);

    public static T Read<T>(ReadOnlySpan<byte> json) => JsonSerializer.Deserialize<T>(json, Options)!;

    // A stored value is read only after its study, so the assembly that declares its type is loaded by then.
    private static Type? Find(string name) =>
        AppDomain
            .CurrentDomain.GetAssemblies()
            .Where(assembly => assembly.FullName!.StartsWith("WaterSim.", StringComparison.Ordinal))
            .SelectMany(assembly => assembly.GetTypes())
            .FirstOrDefault(type => type.GetCustomAttribute<StoredAttribute>()?.Name == name);

    private static string NameOf(Type type) =>
        type.GetCustomAttribute<StoredAttribute>()?.Name
        ?? throw new NotSupportedException($"{type} needs [Stored] to be kept in a checkpoint.");

    // Built-in polymorphism would prepare every subclass at start-up; this prepares only those met.
    private sealed class SubclassConverterFactory : JsonConverterFactory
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
            // The reader stands at the start of the array, and must be left at its end.
            reader.Read();
            string name = reader.GetString()!;
            var type = TypesByName.GetOrAdd(name, Find);
            if (type is null || !type.IsAssignableTo(typeToConvert))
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
