namespace EdgeController.Planning.Trading;

/// <summary>
/// A home's running account of trading: what its meter has gained, less what it gave up by leaving its plan alone. Each new deal
/// takes the past as given, so without this a home could pay now for a reward that every re-plan moves on.
/// </summary>
internal sealed class Tally
{
    private readonly Lock _lock = new();
    private (DateTimeOffset Slot, double Cost) _latest;
    private double _balance;

    public double Owed
    {
        get
        {
            lock (_lock)
            {
                return Math.Max(0, -_balance);
            }
        }
    }

    /// <summary>A later deal for the same slot replaces the earlier one.</summary>
    public void Sacrificed(DateTimeOffset slot, double cost)
    {
        lock (_lock)
        {
            _balance += (slot == _latest.Slot ? _latest.Cost : 0) - cost;
            _latest = (slot, cost);
        }
    }

    public void Gained(double gain)
    {
        lock (_lock)
        {
            _balance += gain;
        }
    }
}
