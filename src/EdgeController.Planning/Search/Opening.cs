using EdgeController.Planning.Plans;
using EdgeController.Planning.Rules;

namespace EdgeController.Planning.Search;

/// <summary>Builds the first harmony, from nothing or from an earlier plan. What makes it valid is done even after a stop.</summary>
internal sealed class Opening(Dispatch dispatch, CancellationToken stop)
{
    private readonly HomeLimits _limits = dispatch.Limits;
    private readonly Tuning _tuning = new(dispatch, CancellationToken.None);

    // Settling switches costs money, but a proposal that misses a wish costs far more than this.
    private double Allowance => 10 * _limits.Penalties.Unit;

    /// <summary>No harmony costs less.</summary>
    public double Bound { get; private set; } = double.NegativeInfinity;

    /// <summary>Places appliances and the peak while the switches are free, then settles the switches.</summary>
    public bool Compose(Rewriter rewriter, Tuning tuning)
    {
        if (!dispatch.Solve())
        {
            return false;
        }

        tuning.IsRelaxed = true;
        PlaceLeftOut();
        tuning.LevelPeak();
        Bound = tuning.LowerBound();
        if (dispatch.Home.Voices is [{ Kind: NoteKind.Meter } meter, ..] && _limits.Storages.Length > 0)
        {
            // With the meter free, the dispatch earns from flows that cannot be, and its prices mislead.
            SettleMeter(meter);
            rewriter.RewriteStorage(0, Allowance, stop);
        }

        tuning.Sweep(tries: 4);
        RewriteAll(rewriter, Allowance);
        tuning.IsRelaxed = false;
        return Settle();
    }

    /// <summary>Takes over an earlier plan's choices, and completes them.</summary>
    public bool Resume(HomePlan previous)
    {
        dispatch.Recall(previous);
        if (!dispatch.Solve())
        {
            return false;
        }

        PlaceLeftOut();
        return Settle();
    }

    /// <summary>Gives each device one chance to answer what has changed since the earlier plan.</summary>
    public void Revise(Rewriter rewriter, Tuning tuning)
    {
        foreach (Voice voice in dispatch.Home.Voices.Where(voice => voice.Kind == NoteKind.Charger))
        {
            tuning.Resettle(voice);
        }

        tuning.Sweep(tries: 3);
        RewriteAll(rewriter, -dispatch.Negligible);
        if (dispatch.Home.Voices is [{ Kind: NoteKind.Meter }, ..] && _limits.Storages.Length > 0)
        {
            rewriter.RewriteStorage(0, -dispatch.Negligible, stop);
        }
    }

    private void SettleMeter(Voice meter)
    {
        DispatchMark mark = dispatch.Mark();
        for (int n = meter.First; n < meter.End; n++)
        {
            dispatch.Set(n, dispatch.IsOn(n) ? Note.On : Note.Off);
        }

        if (!dispatch.Solve())
        {
            dispatch.Undo(mark);
        }
    }

    // The appliance with the fewest starts to choose from goes first.
    private void PlaceLeftOut()
    {
        _tuning.IsRelaxed = true;
        foreach ((int a, RunWindow _) in _limits.Windows.Index().OrderBy(window => window.Item.LastStart - window.Item.First))
        {
            if (dispatch.Home.Placements[a] is >= 0 and var n && dispatch.Values[n] == Note.LeftOut)
            {
                _tuning.Place(n, tries: 1);
                dispatch.Commit();
            }
        }
    }

    private void RewriteAll(Rewriter rewriter, double allowance)
    {
        foreach (Voice voice in dispatch.Home.Voices.Where(voice => voice.Kind == NoteKind.Run && !stop.IsCancellationRequested))
        {
            rewriter.RewriteAppliance(voice.Device, rewriter.PartnerOf(voice.Device), dispatch.Cost + allowance);
            dispatch.Commit();
        }

        foreach ((int s, StorageLimits storage) in _limits.Storages.Index())
        {
            if (storage.MinChargeKw > 0.5 * storage.ChargeKw || WastesEnergy(s))
            {
                rewriter.RewriteStorage(s, allowance, stop);
            }
        }
    }

    private bool WastesEnergy(int storage) => !_limits.Storages[storage].Storage.SeparateCharger
        && dispatch.Home.ChargeArcs[storage].Any(arc => dispatch.Network.Arcs[arc].Flow * dispatch.Network.Arcs[arc + 1].Flow < -1e-6);

    private bool Settle()
    {
        bool isSettled = dispatch.SolveAndRepair(double.PositiveInfinity, CancellationToken.None);
        dispatch.Commit();
        return isSettled;
    }
}
