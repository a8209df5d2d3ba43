using EdgeController.Planning.Plans;
using EdgeController.Planning.Rules;
using EdgeController.Planning.Scenarios;
using Google.OrTools.LinearSolver;

namespace EdgeController.Planning.Milp;

/// <summary>One home's variables and rows: module 1 of ECO-Trade (Alam et al., 2019), with trips, limits and a peak tariff.</summary>
internal sealed class HomeModel
{
    private readonly LinearModel _model;
    private readonly HomeLimits _limits;
    private readonly bool _mayFallShort;
    private readonly SlotRows[] _rows;
    private readonly Variable?[] _curtailed, _bought, _sold;
    private readonly StorageModel[] _storages;
    private readonly ApplianceModel[] _appliances;

    /// <param name="mayFallShort">Whether wishes may give way at their penalty. The model is easier without.</param>
    /// <param name="pool">In a community, the rows in which shared energy adds up, and the fee on it.</param>
    public HomeModel(LinearModel model, HomeLimits limits, bool mayFallShort, SharingPool? pool)
    {
        (_model, _limits, _mayFallShort) = (model, limits, mayFallShort);
        (_curtailed, _bought, _sold) = (new Variable[limits.Slots], new Variable[limits.Slots], new Variable[limits.Slots]);
        _rows = [.. Enumerable.Range(0, limits.Slots).Select(AddRows)];
        GridConnection grid = limits.Home.Grid;
        Variable? rise = grid.PeakPricePerKw > 0 ? model.Amount(0, double.PositiveInfinity, grid.PeakPricePerKw) : null;
        (double[] inKw, double[] outKw) = limits.MeterReach();
        for (int t = 0; t < limits.Slots; t++)
        {
            AddMeter(t, inKw[t], outKw[t], rise, pool);
        }

        _storages = [.. limits.Storages.Select(storage => new StorageModel(model, limits, storage, _rows, mayFallShort))];
        _appliances = [.. Enumerable.Range(0, limits.Windows.Length).Select(a => new ApplianceModel(model, limits, a, _rows, mayFallShort))];
    }

    public Schedule ReadSchedule(HomeLimits limits)
    {
        var schedule = new Schedule(limits);
        for (int t = 0; t < _limits.Slots; t++)
        {
            schedule.CurtailedKw[t] = _curtailed[t]?.SolutionValue() ?? 0;
            for (int s = 0; s < _storages.Length; s++)
            {
                (schedule.ChargeKw[s][t], schedule.DischargeKw[s][t]) = _storages[s].Read(t);
            }
        }

        for (int a = 0; a < _appliances.Length; a++)
        {
            schedule.Runs[a] = _limits.Windows[a].IsPinned ? schedule.Runs[a] : [.. _appliances[a].ReadSlots()];
        }

        return schedule;
    }

    /// <summary>Positive when bought from neighbours.</summary>
    public double ReadSharedKw(int t) => (_bought[t]?.SolutionValue() ?? 0) - (_sold[t]?.SolutionValue() ?? 0);

    private SlotRows AddRows(int t)
    {
        double surplus = _limits.GenerationKw[t] - _limits.FixedLoadKw[t];
        Variable? curtailed = _curtailed[t] = _limits.CurtailableKw(t) > 0 ? _model.Amount(0, _limits.CurtailableKw(t)) : null;
        IEnumerable<Storage> storages = _limits.Home.Storages;
        return new SlotRows(
            _model.Row(surplus, surplus, (curtailed, 1)),
            storages.All(storage => storage.MayChargeFromGrid) ? null : _model.AtMost(_limits.GenerationKw[t], (curtailed, 1)),
            storages.All(storage => storage.MayExport) ? null : _model.AtMost(Math.Max(0, _limits.FixedLoadKw[t])));
    }

    private void AddMeter(int t, double inKw, double outKw, Variable? rise, SharingPool? pool)
    {
        (Home home, Market? market, double hours) = (_limits.Home, _limits.Problem.Market, _limits.SlotHours);
        double penalty = hours * _limits.Penalties.GridLimit;
        Variable? Flow(double mostKw, double cost) => mostKw > 0 ? _model.Amount(0, mostKw, cost) : null;

        Variable? import = Flow(inKw, hours * home.ImportPrice[t]), export = Flow(outKw, -hours * home.ExportPrice[t]);
        Variable? overload = Flow(_mayFallShort ? _limits.OverloadKw(t) : 0, penalty);
        Variable? overflow = Flow(_mayFallShort ? _limits.OverflowKw(t) : 0, penalty);
        Variable? bought = _bought[t] = pool is null
            ? Flow(Math.Min(inKw, _limits.SharedBuyKw(t)), hours * (market?.BuyPrice[t] ?? 0))
            : Flow(pool.MayBuy(home, t) ? inKw : 0, hours * pool.Fee);
        Variable? sold = _sold[t] = pool is null
            ? Flow(Math.Min(outKw, _limits.SharedSellKw(t)), -hours * (market?.SellPrice[t] ?? 0))
            : Flow(pool.MaySell(home, t) ? outKw : 0, 0);
        pool?.Add(t, bought, sold);
        foreach ((Variable? flow, int sign) in new[] { (import, -1), (bought, -1), (overload, -1), (export, 1), (sold, 1), (overflow, 1) })
        {
            if (flow is not null)
            {
                _rows[t].Balance.SetCoefficient(flow, sign);
            }
        }

        if (rise is not null)
        {
            _model.AtMost(home.Grid.PeakSoFarKw, (import, 1), (bought, 1), (overload, 1), (rise, -1));
        }

        bool paysBothWays = pool?.PaysBothWays(home, t) ?? _limits.BestSellPrice(t) > _limits.BestBuyPrice(t);
        Variable? inward = paysBothWays && inKw > 0 && outKw > 0 ? _model.Switch() : null;
        if (inward is not null || bought is not null || sold is not null)
        {
            _model.AtMost(inward is null ? inKw : 0, (import, 1), (bought, 1), (inward, -inKw));
            _model.AtMost(outKw, (export, 1), (sold, 1), (inward, outKw));
        }
    }
}

/// <summary>The rows of one slot that devices add their power to.</summary>
/// <param name="FromGeneration">Keeps charging that may not come from the grid within the generation.</param>
/// <param name="ForHome">Keeps discharging that may not be exported within the consumption.</param>
internal sealed record SlotRows(Constraint Balance, Constraint? FromGeneration, Constraint? ForHome)
{
    public void Consume(Variable variable, double kw)
    {
        Balance.SetCoefficient(variable, kw);
        ForHome?.SetCoefficient(variable, -kw);
    }
}
