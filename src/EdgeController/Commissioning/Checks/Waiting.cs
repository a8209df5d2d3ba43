using System.Diagnostics;

namespace EdgeController.Commissioning.Checks;

internal static class Waiting
{
    /// <returns>Whether the condition came true in time.</returns>
    public static async Task<bool> UntilAsync(Func<bool> condition, TimeSpan patience, CancellationToken stop)
    {
        long start = Stopwatch.GetTimestamp();
        while (!condition())
        {
            if (Stopwatch.GetElapsedTime(start) >= patience)
            {
                return false;
            }

            await Task.Delay(100, stop);
        }

        return true;
    }
}
