using EdgeController.Files.Values;

namespace EdgeController.Files.Yaml;

internal enum SettingKind
{
    /// <summary>Text, a number, a truth value, an enum, a duration, a URL or an <see cref="ITextValue{TSelf}"/>.</summary>
    Scalar,
    Secret,

    /// <summary>An <see cref="IReadOnlyList{T}"/>. A lone scalar reads as a list of one.</summary>
    List,

    /// <summary>An <see cref="IReadOnlyDictionary{TKey, TValue}"/> with scalar keys, in the file's order.</summary>
    Table,
    Record,
}

/// <summary>The types that a property of a settings record may have.</summary>
internal static class SettingTypes
{
    public static SettingKind KindOf(Type type) => type switch
    {
        _ when type == typeof(Secret) => SettingKind.Secret,
        _ when type.IsValueType || type == typeof(string) || type == typeof(Uri) || IsTextValue(type) => SettingKind.Scalar,
        _ when Is(type, typeof(IReadOnlyList<>)) => SettingKind.List,
        _ when Is(type, typeof(IReadOnlyDictionary<,>)) => SettingKind.Table,
        _ => SettingKind.Record,
    };

    public static bool IsTextValue(Type type) => type.GetInterfaces().Any(face => Is(face, typeof(ITextValue<>)));

    private static bool Is(Type type, Type generic) => type.IsGenericType && type.GetGenericTypeDefinition() == generic;
}
