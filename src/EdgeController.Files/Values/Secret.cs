using System.Security.Cryptography;
using System.Text;

namespace EdgeController.Files.Values;

/// <summary>A password or token, written in place, as { env: NAME } or as { file: PATH }. It never prints itself.</summary>
internal sealed class Secret(string value)
{
    public string Reveal() => value;

    /// <summary>Compares in constant time.</summary>
    public bool Matches(string? attempt) =>
        attempt is not null && CryptographicOperations.FixedTimeEquals(Hash(value), Hash(attempt));

    public override string ToString() => "(secret)";

    private static byte[] Hash(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));
}
