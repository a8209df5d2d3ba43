namespace EdgeController.Simulation.Households;

/// <summary>
/// Chance as a function of time: the same seed and instant give the same value, in whatever order they are asked.
/// </summary>
internal readonly record struct Noise(long Seed)
{
    /// <summary>An independent stream.</summary>
    public Noise For(int purpose) => new((long)Mix(Seed, purpose));

    /// <summary>From 0 to 1, unrelated to its neighbours.</summary>
    public double At(long step) => (Mix(Seed, step) >> 11) / (double)(1UL << 53);

    /// <summary>From 0 to 1, drifting to a new value in each period.</summary>
    public double Smooth(DateTimeOffset instant, TimeSpan period)
    {
        (long step, long rest) = Math.DivRem(instant.UtcTicks, period.Ticks);
        double share = (double)rest / period.Ticks;
        return double.Lerp(At(step), At(step + 1), share * share * (3 - (2 * share)));
    }

    // The finaliser of SplitMix64.
    private static ulong Mix(long seed, long step)
    {
        ulong bits = ((ulong)seed * 0xD1342543DE82EF95) + (((ulong)step + 1) * 0x9E3779B97F4A7C15);
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
