using EdgeController.Control.Books;
using EdgeController.Control.Calendar;
using EdgeController.Control.Decisions;
using EdgeController.Control.Guards;
using EdgeController.Control.Hardware;
using EdgeController.Control.Outlooks;
using EdgeController.Control.Owners;
using EdgeController.Control.Schedules;
using EdgeController.Control.Sites;
using EdgeController.Control.Snapshots;
using EdgeController.Planning.Scenarios;

namespace EdgeController.Control;

/// <summary>
/// The one controller that the service, the demo and the backtest all run. It has no clock, no I/O and no thread of its own:
/// its caller observes, plans when <see cref="NeedsPlan"/> says so, and decides.
/// </summary>
/// <param name="cycleLength">The time between two decisions.</param>
internal sealed class HomeController(Site site, TimeSpan cycleLength, HomeState stored)
{
    /// <summary>A cycle that is later than this has stalled, and the present powers say nothing of the time it missed.</summary>
    private static readonly TimeSpan LongestDelay = TimeSpan.FromSeconds(30);

    /// <summary>How long a plan may take to arrive before the threshold rule stands in for it.</summary>
    private static readonly TimeSpan PlanPatience = TimeSpan.FromSeconds(30);

    /// <summary>
    /// A deal outlasts its first slot by the time the next takes to agree, so that nothing is switched in between.
    /// </summary>
    private static readonly TimeSpan DealLife = Slots.Length + TimeSpan.FromMinutes(5);

    private Snapshot? _snapshot;
    private Snapshot? _planned;
    private SlotIntent? _intent;
    private TimeSpan? _planlessSince;
    private bool _hasTrustedCalendar;
    private DateTimeOffset? _trustedTime = stored.Time;

    /// <summary>Always all of them, except in the test that shows each to be needed.</summary>
    public IReadOnlyList<Guard> Guards { get; init; } = GuardChain.All;

    public Bookkeeper Books { get; } = new(site, stored);

    public Snapshot Snapshot => _snapshot ?? throw new InvalidOperationException("Nothing has been observed yet.");

    public Outlook? Outlook { get; private set; }

    /// <summary>The plan to follow. Set it to the answer to <see cref="Pose"/>.</summary>
    public Schedule? Schedule { get; set; }

    /// <summary>A plan agreed with the neighbours. While it holds, it is followed instead.</summary>
    public Schedule? Deal { get; set; }

    /// <summary>The plan in force, if there is one.</summary>
    public Schedule? Followed =>
        !Snapshot.Moment.CalendarTrusted ? null
        : Deal?.SlotAt(Snapshot.Now) is not null && Snapshot.Now < Deal.Start + DealLife ? Deal
        : Schedule?.SlotAt(Snapshot.Now) is not null ? Schedule
        : null;

    public bool NeedsPlan => Snapshot.Moment.CalendarTrusted
        && (_planned is null || Slots.StartOf(_planned.Now) != Slots.StartOf(Snapshot.Now)
            || PlanBasis.HasChanged(_planned, Snapshot));

    /// <summary>Whether a plan is overdue although there are prices, so that the threshold rule is in force.</summary>
    public bool IsFallingBack => Snapshot.Moment.Uptime - _planlessSince >= PlanPatience && Price is not null;

    public PriceNow? Price => Snapshot.Moment.CalendarTrusted ? PriceNow.Of(Outlook, Snapshot.Now) : null;

    /// <summary>Takes new readings, and books the time since the last ones at their powers.</summary>
    public void Observe(Moment moment, Readings readings, Abilities abilities)
    {
        Snapshot before = _snapshot ?? Observer.Resume(site, stored, cycleLength, moment, readings, abilities);
        TimeSpan elapsed = moment.Uptime - before.Moment.Uptime;
        if (moment.JumpSince(before.Moment) is { } jump)
        {
            // What was stored before a start is on the true calendar already, so setting the clock must not move it.
            before = _hasTrustedCalendar ? Observer.AfterJump(before, jump) : before;
            (Schedule, Deal, Outlook, _planned) = (null, null, null, null);
            Books.DropSlot();
            elapsed = TimeSpan.Zero;
        }

        Snapshot next = Observer.Next(before, elapsed, moment, readings, abilities);
        Books.Book(next, elapsed <= (10 * cycleLength) + LongestDelay ? elapsed : TimeSpan.Zero, Outlook);
        _snapshot = next with { Peak = Books.PeakAt(moment.Now) };
        _hasTrustedCalendar |= moment.CalendarTrusted;
        _trustedTime = moment.CalendarTrusted ? moment.Now : _trustedTime;
    }

    /// <summary>The problem to plan now; null if there are no prices to plan for.</summary>
    public HomeProblem? Pose(Outlook outlook)
    {
        Deal = _planned is null || outlook.Prices is null || PlanBasis.HasChanged(_planned, Snapshot) ? null : Deal;
        Schedule = outlook.Prices is null ? null : Schedule;
        (Outlook, _planned) = (outlook, Snapshot);
        return outlook.Prices is { } prices ? new ProblemBuilder(Snapshot, outlook, prices).Build() : null;
    }

    /// <summary>Decides and guards. The caller must send the result's commands.</summary>
    public Decision Decide()
    {
        Snapshot home = Snapshot;
        SlotIntent? intent = IntentNow();
        _planlessSince = intent is null ? _planlessSince ?? home.Moment.Uptime : null;

        Decision decision = Wishes.Of(home, new Guidance(intent, Price, IsFallingBack ? Outlook?.Prices : null));
        foreach (Guard guard in Guards)
        {
            guard(decision, home);
        }

        _snapshot = home with { Last = home.Last.After(decision.ToCommands(), home.Moment.Uptime) };
        return decision;
    }

    /// <exception cref="RefusalException">The command cannot be obeyed. Nothing has changed.</exception>
    public void Obey(OwnerCommand command)
    {
        _snapshot = Obedience.Apply(command, Snapshot);
        _planned = null;
    }

    /// <summary>Books the time up to an orderly stop, at which every relay has opened.</summary>
    public void Stop(Moment moment)
    {
        Observe(moment, Snapshot.Readings, Snapshot.Abilities);
        _snapshot = Snapshot with { Appliances = [.. Snapshot.Appliances.Select(progress => progress with { IsOn = false })] };
    }

    public HomeState ToStore() => Books.Into(new HomeState
    {
        Time = _trustedTime,
        Overrides = Snapshot.Overrides,
        Appliances = site.Appliances.Zip(Snapshot.Appliances).ToDictionary(pair => pair.First.Name, pair => pair.Second),
        Vehicles = site.Vehicles.Zip(Snapshot.Vehicles).ToDictionary(pair => pair.First.Name, pair => pair.Second),
    });

    private SlotIntent? IntentNow()
    {
        if (Followed is not { } schedule || schedule.SlotAt(Snapshot.Now) is not { } slot)
        {
            return null;
        }

        return _intent = _intent is not null && ReferenceEquals(_intent.Schedule, schedule) && _intent.Slot == slot
            ? _intent
            : SlotIntent.Of(schedule, slot, site);
    }
}
