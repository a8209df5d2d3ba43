using EdgeController.Planning.Rules;
using EdgeController.Planning.Scenarios;
using Google.OrTools.LinearSolver;

namespace EdgeController.Planning.Milp;

internal sealed class StorageModel
{
    private readonly Variable?[] _charge, _discharge;
    private readonly StorageLimits _limit;

    public StorageModel(LinearModel model, HomeLimits limits, StorageLimits limit, SlotRows[] rows, bool mayFallShort)
    {
        (_charge, _discharge, _limit) = (new Variable[limits.Slots], new Variable[limits.Slots], limit);
        Storage storage = limit.Storage;
        Variable? before = null;
        for (int t = 0; t < limits.Slots; t++)
        {
            StorageSlot slot = limit.Slots[t];
            AddPowers(model, limits, t, rows[t]);
            double value = t == limits.Slots - 1 ? storage.FinalValuePerKwh : 0;
            double change = (t == 0 ? limit.InitialKwh * limit.Keep : 0) - slot.UsesKwh;
            Variable level = model.Amount(mayFallShort ? slot.FloorKwh : slot.WishKwh, storage.CapacityKwh, -value);
            model.Row(change, change, (level, 1), (before, -limit.Keep), (_charge[t], -limit.KwhPerChargeKw), (_discharge[t], limit.KwhPerDischargeKw));
            if (mayFallShort && slot.MinKwh > slot.FloorKwh)
            {
                model.AtMost(-slot.MinKwh, (level, -1), (model.Amount(0, slot.MinKwh - slot.FloorKwh, limits.Penalties.BelowMinimum), -1));
            }

            if (mayFallShort && slot.WishPenalty > 0)
            {
                model.AtMost(-slot.WishKwh, (level, -1), (model.Amount(0, slot.WishKwh - slot.FloorKwh, slot.WishPenalty), -1));
            }

            before = level;
        }
    }

    public (double ChargeKw, double DischargeKw) Read(int t)
    {
        double charge = Math.Max(0, _charge[t]?.SolutionValue() ?? 0), discharge = Math.Max(0, _discharge[t]?.SolutionValue() ?? 0);

        // Without losses or wear, doing both at once is a tie that needs no switch: only the difference counts.
        double both = _limit.Storage.SeparateCharger ? 0 : Math.Min(charge, discharge);
        return (charge - both, discharge - both);
    }

    private void AddPowers(LinearModel model, HomeLimits limits, int t, SlotRows rows)
    {
        Storage storage = _limit.Storage;
        double chargeKw = limits.MostChargeKw(_limit, t), dischargeKw = _limit.Slots[t].IsAway ? 0 : storage.DischargeKw;
        if (chargeKw > 0)
        {
            rows.Consume(_charge[t] = model.Amount(0, chargeKw), 1);
            (storage.MayChargeFromGrid ? null : rows.FromGeneration)?.SetCoefficient(_charge[t], 1);
        }

        if (dischargeKw > 0)
        {
            rows.Balance.SetCoefficient(_discharge[t] = model.Amount(0, dischargeKw, storage.WearPerKwh * limits.SlotHours), -1);
            (storage.MayExport ? null : rows.ForHome)?.SetCoefficient(_discharge[t], 1);
        }

        bool excludes = dischargeKw > 0 && !storage.SeparateCharger;
        if (chargeKw > 0 && (excludes || _limit.MinChargeKw > 0))
        {
            Variable on = model.Switch();
            model.AtMost(0, (_charge[t], 1), (on, -chargeKw));
            model.AtMost(0, (_charge[t], -1), (on, _limit.MinChargeKw));
            model.AtMost(dischargeKw, (_discharge[t], 1), (excludes ? on : null, dischargeKw));
        }
    }
}
