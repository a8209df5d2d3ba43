using System.Collections.Immutable;
using EdgeController.Control.Calendar;
using EdgeController.Control.Sites;

namespace EdgeController.Control.Runs;

/// <summary>How far an appliance has got with its runs. It is stored, so that a restart neither forgets nor repeats one.</summary>
internal sealed record ApplianceProgress
{
    // Several days are kept, so that a clock that jumps back finds those days' runs done.
    private const int DaysKept = 8;

    /// <summary>How late an unbroken run may end. If it would end later, it is not started.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromMinutes(15);

    /// <summary>An unbroken run that was cut off is not taken up again later than this after its deadline.</summary>
    private static readonly TimeSpan Abandon = TimeSpan.FromHours(6);

    public ImmutableList<DayRun> Days { get; init; } = [];

    public RunRequest? Request { get; init; }

    public bool IsOn { get; init; }

    public DateTimeOffset? LastOn { get; init; }

    /// <summary>The runs owed from now on, up to those that open before a time, in order.</summary>
    public IEnumerable<Run> Owed(ApplianceSettings appliance, LocalZone zone, DateTimeOffset now, DateTimeOffset until)
    {
        DateTimeOffset busyUntil = DateTimeOffset.MinValue;
        if (Request is { } request)
        {
            yield return new Run(null, now, request.Deadline, appliance.Run - request.Done, request.Done > TimeSpan.Zero, request.AtOnce);
            busyUntil = request.Deadline;
        }

        // A requested run also counts for a window that is open at the time, so overlapping ones wait for its end.
        foreach (Run run in Scheduled(appliance, zone, now, until).Where(run => run.Opens >= busyUntil))
        {
            yield return run;
        }
    }

    /// <summary>The run that may be worked on now. With an untrusted calendar that is only one already under way.</summary>
    public Run? Current(ApplianceSettings appliance, LocalZone zone, DateTimeOffset now, bool calendarTrusted)
    {
        if (calendarTrusted || Request is not null)
        {
            return Owed(appliance, zone, now, now).FirstOrDefault();
        }

        return IsOn && Days is [.., var last] && last.Done < appliance.Run && !appliance.Interruptible
            ? new Run(last.Day, now, now + appliance.Run - last.Done, appliance.Run - last.Done, Started: true)
            : null;
    }

    /// <summary>Books time for which the appliance was on, from <paramref name="start"/>.</summary>
    public ApplianceProgress AfterRunning(
        TimeSpan span, ApplianceSettings appliance, LocalZone zone, DateTimeOffset start, bool calendarTrusted)
    {
        DateOnly? day = calendarTrusted
            ? Scheduled(appliance, zone, start, start).FirstOrDefault()?.Day
            : Current(appliance, zone, start, calendarTrusted)?.Day;
        ImmutableList<DayRun> days = Days;
        if (day is { } date)
        {
            days = [.. Days.Where(other => other.Day != date).TakeLast(DaysKept - 1), new DayRun(date, DoneOn(date) + span)];
        }

        RunRequest? request = Request is not null && Request.Done + span < appliance.Run ? Request with { Done = Request.Done + span } : null;
        return this with { Days = days, Request = request, LastOn = calendarTrusted ? start + span : LastOn };
    }

    /// <summary>Drops a request that could not be served for long after its deadline.</summary>
    public ApplianceProgress WithoutExpired(ApplianceSettings appliance, DateTimeOffset now) =>
        now > Request?.Deadline + appliance.Run + Abandon ? this with { Request = null } : this;

    /// <summary>Gives up the request and what is left of the window that is open.</summary>
    public ApplianceProgress Cancelled(ApplianceSettings appliance, LocalZone zone, DateTimeOffset now) => Request is not null
        ? this with { Request = null }
        : AfterRunning(appliance.Run, appliance, zone, now, calendarTrusted: true) with { LastOn = LastOn };

    private TimeSpan DoneOn(DateOnly day) => Days.Find(run => run.Day == day)?.Done ?? TimeSpan.Zero;

    private IEnumerable<Run> Scheduled(ApplianceSettings appliance, LocalZone zone, DateTimeOffset now, DateTimeOffset until)
    {
        if (appliance.Between is not { } window)
        {
            yield break;
        }

        for (DateOnly day = zone.DateOf(now).AddDays(-2); day <= zone.DateOf(until); day = day.AddDays(1))
        {
            (DateTimeOffset opens, DateTimeOffset closes) = window.On(day, zone);
            TimeSpan done = DoneOn(day);
            bool started = done > TimeSpan.Zero;
            DateTimeOffset lastChance = appliance.Interruptible ? closes
                : started ? closes + Abandon
                : Later(opens, closes - appliance.Run) + Grace;
            if (opens <= until && now < lastChance && done < appliance.Run && Weekdays.Cover(appliance.Days, day))
            {
                yield return new Run(day, opens, closes, appliance.Run - done, started);
            }
        }
    }

    private static DateTimeOffset Later(DateTimeOffset a, DateTimeOffset b) => a > b ? a : b;
}

internal sealed record DayRun(DateOnly Day, TimeSpan Done);

internal sealed record RunRequest(DateTimeOffset Deadline, bool AtOnce, TimeSpan Done = default);
