namespace EdgeController.Simulation.Homes;

internal sealed class SimulatedGenerator
{
    public double LimitW { get; set; } = double.PositiveInfinity;

    public double AvailableW { get; private set; }

    public double PowerW { get; private set; }

    public double Step(double availableW)
    {
        AvailableW = availableW;
        return PowerW = Math.Max(0, Math.Min(availableW, LimitW));
    }
}
