namespace EdgeController.Studies;

/// <summary>Hourly series for the papers' inputs, which they publish only as charts.</summary>
internal static class DayShape
{
    public const int Hours = 24;

    /// <summary>Straight lines through points in ascending order, the last joined to the first across midnight.</summary>
    public static double[] Through(params (int Hour, double Value)[] points)
    {
        double[] day = new double[Hours];
        for (int i = 0; i < points.Length; i++)
        {
            var (from, to) = (points[i], points[(i + 1) % points.Length]);
            int length = (to.Hour - from.Hour + Hours) % Hours;
            for (int step = 0; step < length; step++)
            {
                day[(from.Hour + step) % Hours] = from.Value + (to.Value - from.Value) * step / length;
            }
        }

        return day;
    }

    /// <summary>Half a sine wave, centred on noon.</summary>
    public static double[] Sun(double peak, double daylightHours) =>
        Of(hour => peak * Math.Cos(Math.PI * Math.Min(0.5, Math.Abs(hour - 12) / daylightHours)));

    public static double[] Of(Func<int, double> valueAt) => [.. Enumerable.Range(0, Hours).Select(valueAt)];
}
