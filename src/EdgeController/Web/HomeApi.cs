using EdgeController.Control.Calendar;
using EdgeController.Owners;
using EdgeController.Service;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;

namespace EdgeController.Web;

/// <summary>The answers about one home.</summary>
internal sealed class HomeApi
{
    private const int MostHours = 31 * 24;

    private static readonly Reply Starting = Reply.Error(503, "The controller is still starting.");

    private readonly CommandDesk _desk;

    public HomeApi(RunningHome home, TimeProvider time, ILogger log)
    {
        (Home, Pulse, _desk) = (home, new Pulse(time), new CommandDesk(home, "HTTP", time, log));
        home.Cycled += Pulse.Beat;
    }

    public RunningHome Home { get; }

    public Pulse Pulse { get; }

    public Reply Status() => Home.Status is { } status ? Reply.Of(status) : Starting;

    public Reply History(string? hours)
    {
        if (!int.TryParse(hours ?? "24", out int span) || span is < 1 or > MostHours)
        {
            return Reply.Error(400, $"Give 'hours' as a whole number from 1 to {MostHours}.");
        }

        if (Home.Status is not { } status)
        {
            return Starting;
        }

        DateTimeOffset until = Slots.StartOf(status.Time), from = until.AddHours(-span);
        return Reply.Of(new { Slots = Home.SlotsBetween(from, until), Trades = Home.Trades.Since(from) });
    }

    public Reply Command(string path) => new(async context =>
    {
        CommandResult result;
        try
        {
            using var body = new StreamReader(context.Request.Body);
            result = _desk.Take(path, await body.ReadToEndAsync());
        }
        catch (BadHttpRequestException error) when (error.StatusCode == StatusCodes.Status413PayloadTooLarge)
        {
            result = CommandResult.Refused(path, CommandFields.TooLong);
        }

        await Reply.Of(result, result.Accepted ? 200 : result.Reason == CommandDesk.TooMany ? 429 : 400).WriteAsync(context);
    });
}
