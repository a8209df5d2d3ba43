using System.Collections.Immutable;
using EdgeController.Planning.Plans;
using EdgeController.Planning.Scenarios;
using EdgeController.Planning.Search;

namespace EdgeController.Planning.Trading;

/// <summary>One home's side of ECO-Trade. It keeps its plans to itself, and only ever agrees to one that it made.</summary>
/// <param name="alone">The plan of module 1: the first offer, and the fallback.</param>
internal sealed class Trader(HomeProblem problem, HomePlan alone, int seed = 0)
{
    private const double SlackKw = 1e-3;
    private const double SlackPrice = 1e-5;
    private const double SlackMoney = 1e-6;

    private readonly SearchOptions _search = new() { Seed = seed, Effort = Negotiation.Knob("EFFORT", 0.2) };
    private readonly Lazy<Evaluation> _alone = new(() => Evaluator.Evaluate(problem, alone));
    private readonly List<(HomePlan Plan, double ExtraCost)> _plans = [(alone, 0)];

    private Home Home => problem.Home;

    /// <summary>The cost of the best plan alone, which may have been found on the way to a deal.</summary>
    private double CostAlone => _alone.Value.Cost + _plans.Min(offered => offered.ExtraCost);

    public Opening Open(int slots, double owed = 0) =>
        new([.. Home.ImportPrice.Take(slots)], [.. Home.ExportPrice.Take(slots)], [.. NetKw(alone).Take(slots)], owed);

    /// <param name="market">It may cover more slots than the home plans, or fewer.</param>
    public Offer Answer(Market market, CancellationToken stop = default)
    {
        bool hasChoices = !Home.Storages.IsEmpty || !Home.Appliances.IsEmpty || Home.CanCurtail;
        SearchOptions options = _search with { Seed = _search.Seed + _plans.Count, Previous = _plans[^1].Plan };
        return Offer(hasChoices ? Hsvns.Plan(problem with { Market = Usable(market) }, options, stop) : alone);
    }

    /// <summary>Offers a plan. If it misses more wishes than the plan alone, that one is offered in its place.</summary>
    public Offer Offer(HomePlan plan)
    {
        HomePlan withGrid = Sharing(plan, _ => 0);
        Evaluation evaluation = Evaluator.Evaluate(problem, withGrid);
        if (!evaluation.IsValid || evaluation.Penalty > (_alone.Value.Penalty * (1 + 1e-6)) + SlackMoney)
        {
            return new Offer(0, NetKw(alone), 0);
        }

        _plans.Add((withGrid with { Shortfalls = evaluation.Shortfalls }, evaluation.Cost - _alone.Value.Cost));
        return new Offer(_plans.Count - 1, NetKw(plan), _plans[^1].ExtraCost);
    }

    /// <returns>The offered plan with its share, or null if the terms do not fit it or leave the home worse off than alone.</returns>
    public HomePlan? Accept(int offer, ImmutableArray<double> sharedKw, ImmutableArray<double> price, double fee, double sidePayment = 0)
    {
        if (offer < 0 || offer >= _plans.Count)
        {
            return null;
        }

        (HomePlan plan, double extraCost) = _plans[offer];
        ImmutableArray<double> netKw = NetKw(plan);
        double[] shared = new double[Home.Slots];
        double cost = _alone.Value.Cost + extraCost + sidePayment;
        for (int t = 0; t < Math.Min(Home.Slots, sharedKw.Length); t++)
        {
            shared[t] = Math.Clamp(sharedKw[t], Math.Min(netKw[t], 0), Math.Max(netKw[t], 0));
            double better = shared[t] > 0 ? Home.ImportPrice[t] - price[t] - fee : price[t] - Home.ExportPrice[t];
            if (Math.Abs(shared[t] - sharedKw[t]) > SlackKw || (Math.Abs(shared[t]) > SlackKw && better < -SlackPrice))
            {
                return null;
            }

            cost -= problem.SlotHours * Math.Abs(shared[t]) * better;
        }

        // Prices travel in millionths, so one that equals the grid's may arrive a hair worse.
        return cost <= _alone.Value.Cost + (SlackMoney * (1 + (problem.SlotHours * shared.Sum(Math.Abs))))
            ? Sharing(plan, t => shared[t]) with { Cost = cost, CostAlone = CostAlone, SidePayment = sidePayment }
            : null;
    }

    /// <summary>As <see cref="Accept"/>, for a home that will plan again after the first slot, and keeps a tally of its deals.</summary>
    public HomePlan? Commit(
        int offer, ImmutableArray<double> sharedKw, ImmutableArray<double> price, double fee, Tally tally, DateTimeOffset slot, CancellationToken stop)
    {
        if (Accept(offer, sharedKw, price, fee) is not { } plan)
        {
            return null;
        }

        double promised = _alone.Value.Cost + _plans[offer].ExtraCost - plan.Cost;
        return tally.TrySacrifice(slot, FirstSlotSacrifice(offer, stop), promised) ? plan : null;
    }

    // What following an offer for its first slot costs, if the home then goes on alone and no neighbour trades. Summed over
    // the slots, this is what trading has to pay back, however often the plan changes in between.
    private double FirstSlotSacrifice(int offer, CancellationToken stop)
    {
        (HomePlan plan, double extraCost) = _plans[offer];
        double netKw = NetKw(plan)[0];
        if (Math.Abs(netKw - NetKw(alone)[0]) < SlackKw || extraCost <= 0)
        {
            return 0;
        }

        // The first slot is pinned by prices: just this flow is rewarded, and any other is dear.
        double dear = 10 * (1e-3 + Home.ImportPrice.Concat(Home.ExportPrice).Max(Math.Abs));
        ImmutableArray<double> none = [.. new double[Home.Slots]];
        var pinned = new HomeProblem(
            Home with { ImportPrice = Home.ImportPrice.SetItem(0, dear), ExportPrice = Home.ExportPrice.SetItem(0, -dear) },
            problem.SlotHours,
            new Market(none.SetItem(0, -dear), none.SetItem(0, dear), none.SetItem(0, Math.Max(netKw, 0)), none.SetItem(0, Math.Max(-netKw, 0))));
        HomePlan onward = Sharing(Hsvns.Plan(pinned, _search with { Previous = alone }, stop), _ => 0);
        Evaluation evaluation = Evaluator.Evaluate(problem, onward);
        return evaluation.IsValid ? Math.Clamp(evaluation.Cost - _alone.Value.Cost, 0, extraCost) : extraCost;
    }

    private static ImmutableArray<double> NetKw(HomePlan plan) =>
        [.. plan.SharedKw.Select((shared, t) => plan.ImportKw[t] - plan.ExportKw[t] + shared)];

    // The same flow at the meter, split anew between the neighbours and the grid.
    private static HomePlan Sharing(HomePlan plan, Func<int, double> sharedKw)
    {
        ImmutableArray<double> netKw = NetKw(plan);
        return plan with
        {
            SharedKw = [.. netKw.Select((_, t) => sharedKw(t))],
            ImportKw = [.. netKw.Select((kw, t) => Math.Max(kw - sharedKw(t), 0))],
            ExportKw = [.. netKw.Select((kw, t) => Math.Max(sharedKw(t) - kw, 0))],
        };
    }

    // The home's slots, closed wherever the grid is at least as good.
    private Market Usable(Market market)
    {
        int[] slots = [.. Enumerable.Range(0, Home.Slots)];
        bool Buys(int t) => t < market.BuyPrice.Length && market.BuyPrice[t] < Home.ImportPrice[t];
        bool Sells(int t) => t < market.SellPrice.Length && market.SellPrice[t] > Home.ExportPrice[t];
        return new Market(
            [.. slots.Select(t => Buys(t) ? market.BuyPrice[t] : Home.ImportPrice[t])],
            [.. slots.Select(t => Sells(t) ? market.SellPrice[t] : Home.ExportPrice[t])],
            [.. slots.Select(t => Buys(t) ? market.MaxBuyKw[t] : 0)],
            [.. slots.Select(t => Sells(t) ? market.MaxSellKw[t] : 0)]);
    }
}
