using EdgeController.Planning.Flows;
using EdgeController.Planning.Plans;
using EdgeController.Planning.Rules;

namespace EdgeController.Planning.Search;

/// <summary>Turns a dispatch into a schedule, and an earlier schedule into notes.</summary>
internal static class Transcription
{
    public static Schedule ToSchedule(this Dispatch dispatch)
    {
        (HomeNetwork home, Arc[] arcs, var schedule) = (dispatch.Home, dispatch.Network.Arcs, new Schedule(dispatch.Limits));
        for (int t = 0; t < dispatch.Limits.Slots; t++)
        {
            schedule.CurtailedKw[t] = home.CurtailArcs[t] < 0 ? 0 : arcs[home.CurtailArcs[t]].Flow;
            for (int s = 0; s < home.ChargeArcs.Length; s++)
            {
                schedule.ChargeKw[s][t] = arcs[home.ChargeArcs[s][t]].Flow;
                schedule.DischargeKw[s][t] = -arcs[home.ChargeArcs[s][t] + 1].Flow;
            }
        }

        foreach ((int a, RunWindow window) in dispatch.Limits.Windows.Index().Where(window => !window.Item.IsPinned))
        {
            if (home.Runs[a] is { Count: > 0 } runs)
            {
                schedule.Runs[a] = [.. Enumerable.Range(runs.First, runs.Count).Where(dispatch.IsOn).Select(n => home.Notes[n].Slot)];
            }
            else if (dispatch.Values[home.Placements[a]] is not Note.LeftOut and var start)
            {
                schedule.Runs[a] = [.. Enumerable.Range(start, window.Slots)];
            }
        }

        return schedule;
    }

    public static bool IsOn(this Dispatch dispatch, int n) => dispatch.Distance(n) is var (fromOff, fromOn) && fromOn < fromOff;

    /// <summary>Takes over what an earlier plan chose for appliances, chargers with a least power, the meter and the peak.</summary>
    public static void Recall(this Dispatch dispatch, Schedule schedule, HomePlan plan)
    {
        HomeLimits limits = dispatch.Limits;
        foreach ((int n, Note note) in dispatch.Notes.Index())
        {
            bool isComplete = note.Kind is NoteKind.Run or NoteKind.Start or NoteKind.End
                && schedule.Runs[note.Device].Length == limits.Windows[note.Device].Slots;
            double inKw = plan.ImportKw[note.Slot] - plan.ExportKw[note.Slot] + plan.SharedKw[note.Slot];
            dispatch.Set(n, note.Kind switch
            {
                NoteKind.Charger when limits.Storages[note.Device].MinChargeKw > 0 && schedule.ChargeKw[note.Device][note.Slot] > 0 => Note.On,
                NoteKind.Meter => inKw >= 0 ? Note.On : Note.Off,
                NoteKind.Run when schedule.Runs[note.Device].Contains(note.Slot) => Note.On,
                NoteKind.Start when isComplete => Math.Min(schedule.Runs[note.Device][0], limits.Windows[note.Device].LastStart),
                NoteKind.End when isComplete => schedule.Runs[note.Device][^1] + 1,
                NoteKind.Peak => dispatch.PeakValue(plan.ImportKw.Zip(plan.SharedKw, (grid, shared) => grid + shared).Max()),
                _ => dispatch.Values[n],
            });
        }
    }

    public static int PeakValue(this Dispatch dispatch, double kw) =>
        (int)Math.Clamp(Math.Ceiling((kw - dispatch.Limits.Home.Grid.PeakSoFarKw) / dispatch.Home.PeakStepKw), 0, Note.PeakSteps);
}
