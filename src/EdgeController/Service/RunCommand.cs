using System.CommandLine;
using EdgeController.CommandLine;
using EdgeController.Control.Sites;
using EdgeController.Devices.Wiring;
using EdgeController.Files;
using EdgeController.Sites;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace EdgeController.Service;

internal static class RunCommand
{
    public static Command Create()
    {
        Option<string> config = CommonOptions.SiteFile();
        var observe = new Option<bool>("--observe") { Description = "Read, plan and publish, but command, store and trade nothing." };
        var command = new Command("run", "Control a home until stopped.") { config, observe };
        command.SetAction(async (parsed, stop) =>
        {
            string path = parsed.GetRequiredValue(config);
            Site site = SiteFile.Load(path);
            if (DeviceRules.Lacks(site).ToArray() is [_, ..] lacks)
            {
                throw new InputException(string.Join('\n', lacks.Select(lack => $"{path}: {lack}")));
            }

            await HostAsync(site, new HomeOptions { Observe = parsed.GetValue(observe) }, new Logs(Terminal.Of(parsed).Error), stop);
            return ExitStatus.Done;
        });
        return command;
    }

    private static async Task HostAsync(Site site, HomeOptions options, Logs log, CancellationToken stop)
    {
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services.Configure<HostOptions>(host => host.ShutdownTimeout = Timeout.InfiniteTimeSpan);
        builder.Services.AddHostedService(services => new HomeWorker(site, options, services.GetRequiredService<IHostApplicationLifetime>(), log));
        using IHost host = builder.Build();
        HomeWorker worker = host.Services.GetServices<IHostedService>().OfType<HomeWorker>().Single();
        await host.StartAsync(CancellationToken.None);
        await host.WaitForShutdownAsync(stop);

        // The host would only log the worker's failure. Awaited here, it sets the exit status.
        await (worker.ExecuteTask ?? Task.CompletedTask);
    }
}
