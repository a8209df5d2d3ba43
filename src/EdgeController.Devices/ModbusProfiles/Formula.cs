using EdgeController.Files.Values;

namespace EdgeController.Devices.ModbusProfiles;

/// <summary>The value of a name in a formula, or null if it is not known.</summary>
internal delegate double? Lookup(string name);

/// <summary>Arithmetic over named values. What depends on an unknown value is unknown.</summary>
internal sealed class Formula(IEnumerable<string> names, Func<Lookup, double?> evaluate) : ITextValue<Formula>
{
    /// <summary>The power that a command asks for.</summary>
    public const string PowerW = "power_w";

    /// <summary>Before a register's name: its value before the controller wrote to it.</summary>
    public const string Saved = "saved.";

    public IReadOnlyList<string> Names { get; } = [.. names.Distinct()];

    public static Formula Parse(string text) => new FormulaParser(text).Parse();

    public static Formula Constant(double value) => new([], _ => value);

    public static Formula Named(string name) => new([name], value => value(name));

    /// <summary>The register behind a name, with or without <see cref="Saved"/>.</summary>
    public static string Bare(string name) => name.StartsWith(Saved, StringComparison.Ordinal) ? name[Saved.Length..] : name;

    public double? Evaluate(Lookup lookup) => evaluate(lookup) is { } value && double.IsFinite(value) ? value + 0.0 : null;
}
