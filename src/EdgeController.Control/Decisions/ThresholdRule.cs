namespace EdgeController.Control.Decisions;

/// <summary>The rule of the peak-shifting paper (Lin and others, 2017), which needs no forecast and no plan.</summary>
internal static class ThresholdRule
{
    public const double UsualGamma = 0.7;

    /// <summary>Whether a price is under yesterday's lowest plus gamma times yesterday's range.</summary>
    public static bool IsCheap(double price, double yesterdayLowest, double yesterdayHighest, double gamma = UsualGamma) =>
        price < yesterdayLowest + (gamma * (yesterdayHighest - yesterdayLowest));
}
