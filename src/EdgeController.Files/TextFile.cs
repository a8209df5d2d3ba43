using System.Text;

namespace EdgeController.Files;

/// <summary>Reads a user's text file, however it was saved.</summary>
internal static class TextFile
{
    /// <summary>The file's text, with line feeds for line ends.</summary>
    public static string Read(string path, int limitMegabytes)
    {
        string text = Decode(ReadBytes(path, limitMegabytes), path).TrimStart('\uFEFF').TrimEnd('\u001A', '\0');
        if (text.Contains('\0'))
        {
            throw new InputException($"{path}: this is not a text file. Save or export it as plain text, best as UTF-8.");
        }

        return text.Replace("\r\r\n", "\n").Replace("\r\n", "\n").Replace('\r', '\n');
    }

    private static byte[] ReadBytes(string path, int limitMegabytes)
    {
        if (Directory.Exists(path))
        {
            throw new InputException($"{path}: this is a folder. Name a file.");
        }

        try
        {
            // Pipes and devices report no length, so the limit is applied while reading.
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            using var content = new MemoryStream();
            byte[] chunk = new byte[16 * 1024];
            for (int count; (count = file.Read(chunk)) > 0;)
            {
                content.Write(chunk, 0, count);
                if (content.Length > limitMegabytes * 1024L * 1024)
                {
                    throw new InputException($"{path}: the file is over the limit of {limitMegabytes} MB. Shorten or split it.");
                }
            }

            return content.ToArray();
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InputException($"{path}: there is no such file. Check the name and the folder.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path}: the file cannot be read ({error.Message}) Check its permissions.");
        }
    }

    private static string Decode(ReadOnlySpan<byte> bytes, string path) => bytes switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32.GetString(bytes),
        [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode.GetString(bytes),
        [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode.GetString(bytes),
        _ when System.Text.Unicode.Utf8.IsValid(bytes) => Encoding.UTF8.GetString(bytes),
        _ => DecodeLegacy(bytes, path),
    };

    // A file that is mostly UTF-8 is damaged, not old: read as a code page, its accents would turn to nonsense.
    private static string DecodeLegacy(ReadOnlySpan<byte> bytes, string path)
    {
        const char Invalid = '\uFFFD';
        string asUtf8 = Encoding.UTF8.GetString(bytes);
        if (asUtf8.Count(letter => !char.IsAscii(letter) && letter != Invalid) < asUtf8.AsSpan().Count(Invalid))
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(bytes);
        }

        int line = asUtf8.AsSpan(0, asUtf8.IndexOf(Invalid)).Count('\n') + 1;
        throw new InputException(
            $"{path}:{line}: the file is UTF-8, but a character here is not. Retype the line and save as UTF-8.");
    }
}
