using System.Collections.Immutable;
using EdgeController.Planning.Scenarios;

namespace EdgeController.Planning.Trading;

/// <summary>A market that some homes are asked to plan for.</summary>
/// <param name="IsTurn">Whether it is meant for one home. Otherwise it has no limits, and is the same for all.</param>
internal sealed record Round(Market Market, IReadOnlyList<int> Homes, bool IsTurn);

/// <summary>
/// The coordinator's side of ECO-Trade's module 3: it finds the quantities from offers alone. The caller carries each round to
/// the homes and their answers back, and may close at any time.
/// </summary>
internal sealed class Negotiation(IReadOnlyList<Opening> openings, TradeRules rules)
{
    // How far the prices move towards the duals in a round. Undamped, they swing between the grid's two.
    private static double Step => Knob("STEP", 0.5);

    internal static double Knob(string name, double value) => Environment.GetEnvironmentVariable(name) is { } text ? double.Parse(text) : value;

    private readonly OfferBook _book = new(openings, rules);
    private readonly Offer?[] _latest = new Offer?[openings.Count];
    private readonly HashSet<int> _withdrawn = [];
    private Offer[] _best = [];
    private double _bestCost = double.PositiveInfinity;
    private int _turnsLeft = rules.Turns;

    /// <summary>Before the next round is taken, each home of this one must be heard or withdrawn.</summary>
    public IEnumerable<Round> Rounds() => openings.Count < 2 ? [] : PriceRounds().Concat(Turns());

    public void Hear(int home, Offer offer) => _latest[home] = _book.Add(home, offer);

    /// <summary>Asks no more of a home, and expects it to follow its plan alone.</summary>
    public void Withdraw(int home)
    {
        _withdrawn.Add(home);
        _latest[home] = null;
        _book.Withdraw(home);
        _bestCost = double.PositiveInfinity;
    }

    public Deal Close()
    {
        KeepIfBest();
        return Closing.Close(_book, _best);
    }

    private IEnumerable<Round> PriceRounds()
    {
        double[] prices = [.. _book.Ladders.Select(ladder => (ladder.Values[0] + ladder.Costs[0]) / 2)];
        ImmutableArray<double> unlimited = [.. prices.Select(_ => double.PositiveInfinity)];
        List<Offer[]> history = [[.. _book.Standing]];
        OfferMix? mix = null;
        try
        {
            for (int round = 0; round < rules.PriceRounds && Active().Length > 0; round++)
            {
                int withdrawn = _withdrawn.Count;
                var market = new Market([.. prices.Select(price => price + rules.Fee)], [.. prices], unlimited, unlimited);
                yield return new Round(market, Active(), IsTurn: false);

                history.Add([.. _book.Homes.Select(home => _latest[home] ?? history[0][home])]);
                if (mix is null || _withdrawn.Count > withdrawn)
                {
                    mix?.Dispose();
                    mix = new OfferMix(_book);
                }

                foreach (Offer[] offers in history)
                {
                    mix.Add([.. offers.Select((offer, home) => _withdrawn.Contains(home) ? history[0][home] : offer)]);
                }

                if (mix.Solve() is not { } mixture)
                {
                    yield break;
                }

                prices = [.. prices.Zip(mixture.Prices, (price, dual) => price + (Step * (dual - price)))];
                StandAll(mixture.Offers);
            }
        }
        finally
        {
            mix?.Dispose();
        }
    }

    private IEnumerable<Round> Turns()
    {
        for (double before = double.PositiveInfinity; _turnsLeft > 0;)
        {
            foreach (int home in Active().OrderBy(home => _book.Standing[home].Id != Mixture.BlendId).Take(_turnsLeft))
            {
                _turnsLeft--;
                yield return new Round(_book.LeftFor(home), [home], IsTurn: true);
                _book.ChooseFor(home);
            }

            KeepIfBest();
            if (_book.Cost > before - 1e-6)
            {
                yield break;
            }

            before = _book.Cost;
        }
    }

    private int[] Active() => [.. _book.Homes.Where(home => !_withdrawn.Contains(home))];

    private void StandAll(Offer[] offers)
    {
        foreach (int home in _book.Homes)
        {
            _book.Stand(home, offers[home]);
        }
    }

    // Replaces every blend by a real offer, then lets homes swap offers while that helps.
    private void KeepIfBest()
    {
        for (int sweep = 0; sweep < 10 && _book.Homes.Count(_book.ChooseFor) > 0; sweep++)
        {
        }

        if (_book.Cost < _bestCost)
        {
            (_best, _bestCost) = ([.. _book.Standing], _book.Cost);
        }
    }
}
