using System.Collections.Immutable;
using EdgeController.Control.Calendar;

namespace EdgeController.Community.Protocol;

/// <summary>The bounds of the protocol. They also keep a month of any account within the ledger's 64-bit integers.</summary>
internal static class Limits
{
    public const int MostCharacters = 32 * 1024;
    public const int MostMembers = 2_000;
    public const int MostSlots = 192;
    public const int MostRounds = 2_000;
    public const int MostInBatch = 96;
    public const double MostKw = 1_000;
    public const double MostPrice = 5_000;
    public const double MostMoney = 1e7;

    public static bool IsId(string id) => id.Length is >= 1 and <= 64;

    public static bool IsSlot(DateTimeOffset start) => start.Year is >= 2000 and < 3000 && Slots.StartOf(start) == start;

    public static bool IsEnergy(double kwh) => kwh is >= 0 and <= MostKw * Slots.Hours;

    public static bool IsPrice(double? price) => price is null or (>= -MostPrice and <= MostPrice);

    public static bool IsSeries(ImmutableArray<double> series, double most, int? length = null) =>
        !series.IsDefaultOrEmpty && series.Length <= MostSlots && series.Length == (length ?? series.Length)
        && series.All(value => Math.Abs(value) <= most);

    public static bool IsBatch<T>(ImmutableArray<T> batch, Func<T, bool> isSound) =>
        !batch.IsDefaultOrEmpty && batch.Length <= MostInBatch && batch.All(item => item is not null && isSound(item));
}
