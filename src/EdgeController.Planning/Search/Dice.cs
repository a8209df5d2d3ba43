using System.Runtime.CompilerServices;

namespace EdgeController.Planning.Search;

/// <summary>
/// SplitMix64. A seeded <see cref="Random"/> is several times slower, and .NET does not promise to keep its sequence.
/// </summary>
internal sealed class Dice(int seed)
{
    private ulong _state = (ulong)seed;

    /// <summary>A number from zero up to, but not including, the limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Below(int limit)
    {
        ulong bits = _state += 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return (int)(((bits >> 32) * (ulong)limit) >> 32);
    }

    public bool OneIn(int cases) => Below(cases) == 0;

    public int Sign() => (2 * Below(2)) - 1;
}
