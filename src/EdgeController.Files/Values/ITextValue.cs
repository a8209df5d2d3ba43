namespace EdgeController.Files.Values;

/// <summary>A value that a settings file spells as one piece of text.</summary>
internal interface ITextValue<out TSelf>
{
    /// <exception cref="FormatException">The text is wrong. The message says how to write it.</exception>
    static abstract TSelf Parse(string text);
}
