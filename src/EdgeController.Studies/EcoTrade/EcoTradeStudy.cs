using EdgeController.Planning.Scenarios;
using EdgeController.Studies.Searching;
using EdgeController.Studies.Tables;

namespace EdgeController.Studies.EcoTrade;

/// <summary>Alam, St-Hilaire and Kunz (2019): the published central iteration, beside the product's distributed method.</summary>
internal static class EcoTradeStudy
{
    // Section 5.3: the grid's price in the first slot, and nothing in the last.
    private static readonly double[] StallingPrices = [3, 0];

    public static IReadOnlyList<Table> Run(Bench bench) => [WorkedExample(bench), RandomInstances(bench)];

    private static Table WorkedExample(Bench bench)
    {
        Scenario example = Instances.WorkedExample();
        Method Iterating(string name, Func<CentralIteration, Trade> solve) => new(name, () =>
        {
            var iteration = new CentralIteration(example, bench.Stop);
            return new Outcome(solve(iteration).Cost) { Curve = iteration.Curve };
        });

        return bench.Measure(
            "The worked example",
            Goal.Minimize,
            new(Method.Optimum, () => Optimum(example)),
            Iterating("eco-trade", iteration => iteration.Run()),
            Iterating("eco-trade-stalled", iteration => iteration.RunFrom(StallingPrices)),
            Iterating("eco-trade-restarted", iteration => iteration.Restart(iteration.RunFrom(StallingPrices))),
            new("distributed", () => new Outcome(Distributed(example, bench))),
            new("alone", () => new Outcome(new CentralIteration(example).CostsAlone.Sum())));
    }

    private static Table RandomInstances(Bench bench)
    {
        var dice = new Dice(bench.Settings.Seed);
        Scenario[] instances = [.. Enumerable.Range(0, bench.Settings.Instances).Select(_ => Instances.Draw(dice))];
        T[] ForEach<T>(Func<Scenario, T> solve) =>
        [
            .. instances.Select(instance =>
            {
                bench.Stop.ThrowIfCancellationRequested();
                return solve(instance);
            }),
        ];

        var optima = new Lazy<Outcome[]>(() => ForEach(Optimum));
        Method Solving(string name, Func<Scenario, double> cost) => new(name, () => Compare(ForEach(cost), optima.Value));
        Method Iterating(string name, Func<CentralIteration, Trade> solve) =>
            Solving(name, instance => solve(new CentralIteration(instance, bench.Stop)).Cost);

        return bench.Measure(
            $"Mean of {instances.Length} random instances",
            Goal.Minimize,
            new(Method.Optimum, () => Outcome.Mean(optima.Value)),
            Iterating("eco-trade", iteration => iteration.Run()),
            Iterating("eco-trade-restarted", iteration => iteration.Restart(iteration.Run())),
            Solving("distributed", instance => Distributed(instance, bench)),
            Solving("alone", instance => new CentralIteration(instance).CostsAlone.Sum()));
    }

    // The least cost without fairness is the fair optimum itself if there are fair prices for its quantities.
    private static Outcome Optimum(Scenario scenario)
    {
        var iteration = new CentralIteration(scenario);
        Trade least = iteration.FindQuantities(prices: null);
        return new Outcome(least.Cost) { IsBound = iteration.FindPrices(least.Bought) is null };
    }

    private static double Distributed(Scenario scenario, Bench bench) =>
        Planning.Trading.EcoTrade.Plan(scenario, bench.Settings.Seed).TotalCost;

    // The paper calls a cost optimal within 0.01%. An optimum may cost nothing, so a gap is a share of one cent at least.
    private static Outcome Compare(double[] costs, Outcome[] optima)
    {
        double[] gapsPercent = [.. costs.Zip(optima, (cost, least) => 100 * (cost - least.Value) / Math.Max(1, least.Value))];
        return new Outcome(
            costs.Average(),
            ("optimal_percent", 100.0 * gapsPercent.Count(gap => gap <= 0.01) / costs.Length),
            ("worst_gap_percent", gapsPercent.Max()));
    }
}
