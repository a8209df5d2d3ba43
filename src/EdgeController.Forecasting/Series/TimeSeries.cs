using System.Runtime.InteropServices;

namespace EdgeController.Forecasting.Series;

/// <summary>A price or a mean power that holds from its start up to its end.</summary>
internal readonly record struct Interval(DateTimeOffset Start, DateTimeOffset End, double Value)
{
    public double Hours => (End - Start).TotalHours;
}

/// <summary>Intervals in order and without overlap. Each has its own length, and there may be gaps. It never changes.</summary>
internal sealed class TimeSeries
{
    private readonly ReadOnlyMemory<Interval> _intervals;

    private TimeSeries(ReadOnlyMemory<Interval> intervals) => _intervals = intervals;

    public static TimeSeries Empty { get; } = new(default);

    public IEnumerable<Interval> Intervals => MemoryMarshal.ToEnumerable(_intervals);

    public bool IsEmpty => _intervals.IsEmpty;

    public DateTimeOffset? Start => IsEmpty ? null : _intervals.Span[0].Start;

    public DateTimeOffset? End => IsEmpty ? null : _intervals.Span[^1].End;

    /// <summary>Where intervals overlap, the one that starts first holds.</summary>
    public static TimeSeries Of(IEnumerable<Interval> intervals)
    {
        List<Interval> kept = [];
        foreach (Interval next in intervals.Where(interval => double.IsFinite(interval.Value))
            .OrderBy(interval => interval.Start))
        {
            DateTimeOffset start = kept.Count > 0 && kept[^1].End > next.Start ? kept[^1].End : next.Start;
            if (next.End > start)
            {
                kept.Add(new Interval(start.ToUniversalTime(), next.End.ToUniversalTime(), next.Value));
            }
        }

        return new TimeSeries(kept.ToArray());
    }

    /// <summary>The sum of several series, wherever all of them have a value; or any of them, for a meter's registers.</summary>
    public static TimeSeries Sum(IReadOnlyList<TimeSeries> parts, bool needsAll)
    {
        DateTimeOffset[] edges =
            [.. parts.SelectMany(part => part.Intervals).SelectMany(one => new[] { one.Start, one.End }).Distinct().Order()];
        return Of(edges.Zip(edges.Skip(1), (start, end) =>
        {
            double[] known = [.. parts.Select(part => part.At(start)).OfType<double>()];
            return new Interval(start, end, known.Length >= (needsAll ? parts.Count : 1) ? known.Sum() : double.NaN);
        }));
    }

    public double? At(DateTimeOffset instant) =>
        FirstEndingAfter(instant) is var index && index < _intervals.Length && _intervals.Span[index].Start <= instant
            ? _intervals.Span[index].Value
            : null;

    /// <summary>The mean over the part of a span that is known, or null if that is less than half.</summary>
    public double? Mean(DateTimeOffset start, DateTimeOffset end)
    {
        ReadOnlySpan<Interval> all = _intervals.Span;
        double known = 0, sum = 0;
        for (int index = FirstEndingAfter(start); index < all.Length && all[index].Start < end; index++)
        {
            long ticks = Math.Min(all[index].End.UtcTicks, end.UtcTicks) - Math.Max(all[index].Start.UtcTicks, start.UtcTicks);
            double share = (double)ticks / (end - start).Ticks;
            known += share;
            sum += share * all[index].Value;
        }

        return known >= 0.5 ? sum / known : null;
    }

    /// <summary>The intervals that end after an instant.</summary>
    public TimeSeries Since(DateTimeOffset instant) => new(_intervals[FirstEndingAfter(instant)..]);

    /// <summary>The intervals that have ended by an instant.</summary>
    public TimeSeries Until(DateTimeOffset instant) => new(_intervals[..FirstEndingAfter(instant)]);

    /// <summary>The intervals that begin before an instant.</summary>
    public TimeSeries BegunBefore(DateTimeOffset instant) => FirstEndingAfter(instant) is var index && index < _intervals.Length
        ? new(_intervals[..(_intervals.Span[index].Start < instant ? index + 1 : index)])
        : this;

    /// <summary>This series, with the values of a newer one wherever that has any.</summary>
    public TimeSeries UpdatedBy(TimeSeries newer) => Of(Intervals.SelectMany(newer.Uncovered).Concat(newer.Intervals));

    public TimeSeries Map(Func<double, double> change) => Of(Intervals.Select(one => one with { Value = change(one.Value) }));

    private IEnumerable<Interval> Uncovered(Interval old)
    {
        DateTimeOffset start = old.Start;
        foreach (Interval cover in Since(old.Start).Intervals.TakeWhile(cover => cover.Start < old.End))
        {
            yield return old with { Start = start, End = cover.Start };
            start = cover.End;
        }

        yield return old with { Start = start };
    }

    private int FirstEndingAfter(DateTimeOffset instant)
    {
        ReadOnlySpan<Interval> all = _intervals.Span;
        int low = 0, high = all.Length;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = all[middle].End > instant ? (low, middle) : (middle + 1, high);
        }

        return low;
    }
}
