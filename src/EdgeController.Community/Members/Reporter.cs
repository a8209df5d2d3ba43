using EdgeController.Community.Protocol;
using Microsoft.Extensions.Logging;

namespace EdgeController.Community.Members;

/// <summary>Sends a member's readings until they are settled, and checks each settlement against its reading.</summary>
internal sealed class Reporter(
    CommunityLink link, IReadingQueue queue, TimeProvider deadlines, ILogger log, Action<Trade> settled)
{
    // The ledger counts in Wh and in millionths of the currency.
    private const double SlackKwh = 0.0011;
    private const double SlackPrice = 2e-6;

    private static readonly TimeSpan RemindAfter = TimeSpan.FromMinutes(1);

    private long _lastSent = deadlines.GetTimestamp();

    public string? Problem { get; private set; }

    public void Add(SlotReading reading)
    {
        // One unsound reading would spoil every batch that it is in.
        if (reading.IsSound())
        {
            queue.Add(reading);
        }
        else
        {
            log.LogWarning("The reading for {Start:u} is beyond the community's limits, and is left to the grid", reading.Start);
        }
    }

    public Task RemindAsync() => deadlines.GetElapsedTime(_lastSent) >= RemindAfter ? SendAsync() : Task.CompletedTask;

    public async Task SendAsync()
    {
        _lastSent = deadlines.GetTimestamp();
        if (queue.Pending(Limits.MostInBatch) is { Count: > 0 } pending)
        {
            await link.SendAsync(Topics.Readings, new ReadingsMessage([.. pending]));
        }
    }

    public async Task TakeAsync(SettlementsMessage settlements)
    {
        IReadOnlyList<SlotReading> pending = queue.Pending(Limits.MostInBatch + 1);
        bool progressed = false;
        foreach (SlotReading reading in pending)
        {
            if (settlements.Slots.FirstOrDefault(slot => slot.Start == reading.Start) is not { } slot)
            {
                continue;
            }

            // Published before it is stored, so a crash in between repeats the message and never loses it.
            Trade trade = Checked(reading, slot);
            if ((await link.SendAsync(Topics.Trades, trade) || link.Mqtt.IsReady) && queue.Settle(trade))
            {
                progressed = true;
                settled(trade);
            }
        }

        if (progressed && pending.Count > Limits.MostInBatch)
        {
            await SendAsync();
        }
    }

    private Trade Checked(SlotReading reading, Settled slot)
    {
        double net = reading.ImportKwh - reading.ExportKwh;
        double? buying = reading.ImportPrice - slot.Price - slot.Fee, selling = slot.Price - reading.ExportPrice;
        if ((slot.BoughtKwh > 0 && !(slot.BoughtKwh <= net + SlackKwh && buying >= -SlackPrice))
            || (slot.SoldKwh > 0 && !(slot.SoldKwh <= -net + SlackKwh && selling >= -SlackPrice)))
        {
            Problem = $"The community's bill for {reading.Start:u} does not fit the home's meter or tariff. Ask its operator.";
            log.LogWarning("{Problem}", Problem);
            return new Trade(reading.Start, 0, 0, slot.Price, slot.Fee, 0);
        }

        Problem = null;
        double gain = (slot.BoughtKwh * (buying ?? 0)) + (slot.SoldKwh * (selling ?? 0));
        return new Trade(reading.Start, slot.BoughtKwh, slot.SoldKwh, slot.Price, slot.Fee, Math.Round(Math.Max(gain, 0), 9));
    }
}
