using System.CommandLine;
using System.Globalization;
using EdgeController.CommandLine;
using EdgeController.Control.Sites;
using EdgeController.Files;
using EdgeController.Files.Yaml;
using EdgeController.Forecasting.Exports;
using EdgeController.Simulation.Households;
using EdgeController.Sites;

namespace EdgeController.Commissioning;

internal static class SimulateCommand
{
    private const double TopSpeed = 3600;

    public static Command Create()
    {
        Option<string> config = CommonOptions.SiteFile();
        var household = new Option<string>("--household")
        {
            Description = "Who lives there: office-worker, student, elder or night-worker.",
            HelpName = "KIND",
            DefaultValueFactory = _ => "office-worker",
        };
        var seed = new Option<int>("--seed") { Description = "Chooses the weather and the habits.", HelpName = "N", DefaultValueFactory = _ => 1 };
        var history = new Option<string?>("--history") { Description = "Plays load, sun and wind from a history file.", HelpName = "FILE" };
        var from = new Option<string?>("--from")
        {
            Description = "The local date or time to start at. Left out, now, or the history's start.",
            HelpName = "DATE",
        };
        var speed = new Option<double>("--speed") { Description = "How many times faster than real time.", HelpName = "X", DefaultValueFactory = _ => 1 };
        var command = new Command("simulate", "Serves a site's devices, simulated and on loopback, for a 'run' in another process.")
        {
            config, household, seed, history, from, speed,
        };
        command.SetAction((parsed, stop) =>
        {
            Site site = SiteFile.Load(parsed.GetRequiredValue(config));
            var people = new Household(
                site, Kind(parsed.GetRequiredValue(household)), parsed.GetValue(seed), new SimulatedWeather(parsed.GetValue(seed)));
            DateTimeOffset? start = parsed.GetValue(from) is { } text ? Instant(text, site) : null;
            var play = new Play(people.At, start, End: null, Speed(parsed.GetValue(speed)));
            if (parsed.GetValue(history) is { } path)
            {
                play = Recorded(play, path, site, people);
            }

            return Simulator.RunAsync(parsed.GetRequiredValue(config), site, play, Terminal.Of(parsed), stop);
        });
        return command;
    }

    private static Play Recorded(Play play, string path, Site site, Household people)
    {
        HomeHistory history = HistoryFile.Read(path, site.Timezone);
        (DateTimeOffset first, DateTimeOffset last) = (history.LoadKw.Start!.Value, history.LoadKw.End!.Value);
        return play.Start < first || play.Start >= last
            ? throw new InputException(
                $"--from: {path} runs from {site.Timezone.ToLocal(first):yyyy-MM-dd HH:mm} to {site.Timezone.ToLocal(last):yyyy-MM-dd HH:mm}. " +
                "Give a time within that.")
            : new Play(new RecordedHousehold(site, history, people).At, play.Start ?? first, last, play.Speed);
    }

    private static HouseholdKind Kind(string text)
    {
        Dictionary<string, HouseholdKind> kinds = Enum.GetValues<HouseholdKind>().ToDictionary(kind => SettingKey.Spell($"{kind}").Replace('_', '-'));
        return kinds.TryGetValue(text.ToLowerInvariant().Replace('_', '-'), out HouseholdKind known)
            ? known
            : throw new InputException($"--household: {Spelling.Quote(text)} is not known. {Spelling.Advice(text, kinds.Keys)}");
    }

    private static double Speed(double speed) =>
        speed is >= 1 and <= TopSpeed ? speed : throw new InputException($"--speed: give a number from 1 to {TopSpeed}.");

    private static DateTimeOffset Instant(string text, Site site) =>
        DateTime.TryParseExact(text.Replace(' ', 'T'), ["yyyy-MM-dd", "yyyy-MM-dd'T'HH:mm", "yyyy-MM-dd'T'HH:mm:ss"], null, DateTimeStyles.None, out DateTime local)
        && local.Year is >= 1970 and <= 2200
            ? site.Timezone.At(DateOnly.FromDateTime(local), TimeOnly.FromDateTime(local))
            : throw new InputException($"--from: {Spelling.Quote(text)} is not a local date. Write it as 2026-06-15 or 2026-06-15T09:00.");
}
