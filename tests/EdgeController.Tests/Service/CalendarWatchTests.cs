using EdgeController.Service;

namespace EdgeController.Tests.Service;

public class CalendarWatchTests
{
    private static readonly DateTimeOffset Noon = new(2026, 6, 1, 12, 0, 0, TimeSpan.Zero);

    [Fact]
    public void UnsetClock_IsNeverTrusted_UntilItHasBeenSetAndSettled()
    {
        var clock = new JumpingClock(DateTimeOffset.UnixEpoch);
        var watch = new CalendarWatch(clock, CalendarWatch.FirstRelease, null, () => false);

        clock.Advance(TimeSpan.FromHours(1));
        Assert.False(watch.Read().CalendarTrusted);
        Assert.Contains("clock is not set", watch.Problem);

        clock.Jump(Noon - clock.GetUtcNow());
        Assert.False(watch.Read().CalendarTrusted);

        clock.Advance(TimeSpan.FromMinutes(1));
        Assert.True(watch.Read().CalendarTrusted);
        Assert.Null(watch.Problem);
    }

    [Theory]
    [InlineData(true, 0)]
    [InlineData(false, 5)]
    public void DoubtfulClock_IsBelievedAfterTenMinutes(bool awaitsNetwork, int hoursBehindTheStore)
    {
        var clock = new JumpingClock(Noon);
        var watch = new CalendarWatch(clock, CalendarWatch.FirstRelease, Noon.AddHours(hoursBehindTheStore), () => awaitsNetwork);

        clock.Advance(TimeSpan.FromMinutes(9));
        Assert.False(watch.Read().CalendarTrusted);

        clock.Advance(TimeSpan.FromMinutes(1));
        Assert.True(watch.Read().CalendarTrusted);
        Assert.Equal(awaitsNetwork, watch.Problem is not null);
    }
}
