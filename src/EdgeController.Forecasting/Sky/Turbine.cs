using EdgeController.Control.Sites;

namespace EdgeController.Forecasting.Sky;

/// <summary>What a wind turbine makes of the wind.</summary>
internal static class Turbine
{
    private const double CutInMPerS = 3, RatedMPerS = 11, CutOutMPerS = 25;

    // The usual exponent of the wind's rise with height, over open land.
    private const double Shear = 1.0 / 7;

    public static double PowerKw(GeneratorSettings turbine, double windAt10MPerS)
    {
        double speed = windAt10MPerS * Math.Pow(turbine.HubHeightM / 10, Shear);
        if (turbine.PowerCurveKw is not { Count: > 1 } curve)
        {
            double share = (Math.Pow(speed, 3) - Math.Pow(CutInMPerS, 3)) / (Math.Pow(RatedMPerS, 3) - Math.Pow(CutInMPerS, 3));
            return speed > CutOutMPerS ? 0 : turbine.PeakKw * Math.Clamp(share, 0, 1);
        }

        // Outside its curve the turbine stands still.
        KeyValuePair<double, double>[] points = [.. curve.OrderBy(point => point.Key)];
        return points.Zip(points.Skip(1))
            .Where(pair => pair.First.Key <= speed && speed <= pair.Second.Key)
            .Select(pair => double.Lerp(
                pair.First.Value, pair.Second.Value, (speed - pair.First.Key) / (pair.Second.Key - pair.First.Key)))
            .FirstOrDefault();
    }
}
