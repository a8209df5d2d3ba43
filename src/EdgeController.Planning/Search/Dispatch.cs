using System.Runtime.CompilerServices;
using EdgeController.Planning.Flows;
using EdgeController.Planning.Rules;
using EdgeController.Planning.Scenarios;

namespace EdgeController.Planning.Search;

/// <summary>A point to which a dispatch can be taken back.</summary>
internal readonly record struct DispatchMark(NetworkMark Network, int Notes, double NotesCost);

/// <summary>One harmony with its exact amounts. It starts with every switch free and every unbroken appliance left out.</summary>
internal sealed class Dispatch
{
    private readonly DualSimplex _simplex;
    private readonly Stack<(int Note, int Before)> _trail = new(256);
    private readonly TieBreak _tie;
    private double _notesCost;

    public Dispatch(HomeLimits limits, CancellationToken stop = default)
    {
        (Limits, Home, _tie) = (limits, new HomeNetwork(limits), new TieBreak(limits));
        (Network, Notes, Values) = (Home.Network, Home.Notes, new int[Home.Notes.Length]);
        (_simplex, Negligible) = (new DualSimplex(Network, stop), 1e-6 * limits.GrossBill());
        foreach ((int n, Note note) in Notes.Index().Where(note => !note.Item.IsSwitch))
        {
            Values[n] =
                note.Kind switch { NoteKind.Start => Note.LeftOut, NoteKind.End => limits.Windows[note.Device].End, _ => 0 };
            _notesCost += OwnCost(note, Values[n]);
        }

        OpenMeters();
    }

    public HomeLimits Limits { get; }

    public HomeNetwork Home { get; }

    public Network Network { get; }

    public Note[] Notes { get; }

    /// <summary>The harmony. Change it through <see cref="Set"/>.</summary>
    public int[] Values { get; }

    /// <summary>The bill with the penalties, apart from a constant.</summary>
    public double Cost => Network.Cost + _notesCost;

    /// <summary>A difference in cost that is not worth another step.</summary>
    public double Negligible { get; }

    public double PeakKw => Limits.Home.Grid.PeakSoFarKw + (Home.PeakNote < 0 ? 0 : Values[Home.PeakNote] * Home.PeakStepKw);

    /// <summary>Finds the best amounts. False if none cost less than the cutoff; the caller must then undo.</summary>
    public bool Solve(double cutoff = double.PositiveInfinity) => _simplex.Solve(cutoff - _notesCost);

    public DispatchMark Mark() => new(Network.Mark(), _trail.Count, _notesCost);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Undo(DispatchMark mark)
    {
        Network.Undo(mark.Network);
        _notesCost = mark.NotesCost;
        while (_trail.Count > mark.Notes)
        {
            (int note, int before) = _trail.Pop();
            Values[note] = before;
        }
    }

    /// <summary>Forgets all marks.</summary>
    public void Commit()
    {
        Network.Commit();
        _trail.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Set(int n, int value)
    {
        int before = Values[n];
        if (before == value)
        {
            return;
        }

        _trail.Push((n, before));
        Values[n] = value;
        Network.Work += 2;
        Note note = Notes[n];
        _notesCost += note.IsSwitch ? 0 : OwnCost(note, value) - OwnCost(note, before);
        switch (note.Kind)
        {
            case NoteKind.Charger:
                OpenCharger(note, value);
                break;
            case NoteKind.Run:
                OpenRun(n);
                break;
            case NoteKind.Meter:
                Home.Meters[note.Slot].Open(Network, value, PeakKw);
                break;
            case NoteKind.Start:
                MoveStart(note.Device, before, value);
                break;
            case NoteKind.End:
                for (int t = Math.Min(before, value); t < Math.Max(before, value); t++)
                {
                    OpenRun(Home.Runs[note.Device]!.At(t));
                }

                break;
            default:
                OpenMeters();
                break;
        }
    }

    /// <summary>Frees a device's switches from one slot up to another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Release(Voice voice, int from, int to)
    {
        for (int n = voice.FirstFrom(from), end = voice.FirstFrom(to); n < end; n++)
        {
            Set(n, Note.Free);
        }
    }

    /// <summary>What a start, an end or a peak level costs beside its energy.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double OwnCost(Note note, int value)
    {
        if (note.Kind == NoteKind.Peak)
        {
            return value * Home.PeakStepKw * Limits.Home.Grid.PeakPricePerKw;
        }

        (Appliance appliance, RunWindow window) = (Limits.Home.Appliances[note.Device], Limits.Windows[note.Device]);
        return note.Kind == NoteKind.End ? window.DelayCost(appliance, value, Limits.SlotHours)
            : value == Note.LeftOut ? window.Slots * Limits.Penalties.ApplianceSlot(appliance, Limits.SlotHours)
            : window.DelayCost(appliance, value + window.Slots, Limits.SlotHours)
                + (_tie[value] * appliance.PowerKw * window.Slots);
    }

    /// <summary>
    /// How far a switch's flows are from being off, and from being on, in kW. They keep its rule if either is zero.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double FromOff, double FromOn) Distance(int n)
    {
        ref Note note = ref Notes[n];
        if (note.Kind == NoteKind.Meter)
        {
            return (Home.Meters[note.Slot].InKw(Network), Home.Meters[note.Slot].OutKw(Network));
        }

        double kw = Network.Arcs[note.Arc].Flow;
        if (note.Kind == NoteKind.Run)
        {
            return (kw, Limits.Home.Appliances[note.Device].PowerKw - kw);
        }

        StorageLimits storage = Limits.Storages[note.Device];
        double discharge = storage.Storage.SeparateCharger ? 0 : -Network.Arcs[note.Arc + 1].Flow;
        return (kw, (kw < storage.MinChargeKw ? storage.MinChargeKw - kw : 0) + discharge);
    }

    private void OpenMeters()
    {
        foreach (ref MeterArcs meter in Home.Meters.AsSpan())
        {
            meter.Open(Network, meter.Note < 0 ? Note.Free : Values[meter.Note], PeakKw);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void OpenCharger(Note note, int value)
    {
        StorageLimits storage = Limits.Storages[note.Device];
        bool mayDischarge = value != Note.On || storage.Storage.SeparateCharger;
        Network.Bound(note.Arc, value == Note.On ? storage.MinChargeKw : 0,
            value == Note.Off ? 0 : Limits.MostChargeKw(storage, note.Slot));
        Network.Bound(note.Arc + 1, mayDischarge ? -storage.Storage.DischargeKw : 0, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void OpenRun(int n)
    {
        Note note = Notes[n];
        int end = Home.Placements[note.Device];
        double kw = end >= 0 && note.Slot >= Values[end] ? 0 : Limits.Home.Appliances[note.Device].PowerKw;
        Network.Bound(note.Arc, Values[n] == Note.On ? kw : 0, Values[n] == Note.Off ? 0 : kw);
    }

    private void MoveStart(int appliance, int from, int to)
    {
        int slots = Limits.Windows[appliance].Slots;
        double kw = Limits.Home.Appliances[appliance].PowerKw;
        Draw(from, to, slots, -kw);
        Draw(to, from, slots, kw);
    }

    // Adds demand to the slots of one run that the other run does not share.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Draw(int start, int otherStart, int slots, double kw)
    {
        for (int t = start; start != Note.LeftOut && t < start + slots; t++)
        {
            if (otherStart == Note.LeftOut || t < otherStart || t >= otherStart + slots)
            {
                Network.Supply(Home.Consumption[t], -kw);
            }
        }
    }
}
