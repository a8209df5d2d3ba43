namespace EdgeController.Studies.Searching;

/// <summary>The solutions that a search keeps: a GA's or DE's population, a harmony memory, a swarm's personal bests.</summary>
internal sealed class Population<TGene>
{
    private readonly ISearchSpace<TGene> _space;
    private readonly Search _search;
    private readonly double[] _costs;
    private int _best, _worst;

    public Population(ISearchSpace<TGene> space, Search search, int size)
    {
        (_space, _search) = (space, search);
        Members = [.. Enumerable.Range(0, size).Select(_ => space.Draw(search.Dice))];
        _costs = [.. Members.Select(Evaluate)];
        Rank();
    }

    public TGene[][] Members { get; }

    public TGene[] Best => Members[_best];

    public TGene[] Any() => _search.Dice.Pick(Members);

    /// <summary>The better of two members picked at random.</summary>
    public TGene[] Tournament()
    {
        int one = _search.Dice.Below(Members.Length), other = _search.Dice.Below(Members.Length);
        return Members[_costs[one] <= _costs[other] ? one : other];
    }

    public double Evaluate(TGene[] genes) => _search.Count(_space.RepairAndCost(genes, _search.Dice));

    public void ChallengeWorst(TGene[] genes, double cost) => Challenge(_worst, genes, cost);

    /// <summary>Copies the genes over a member if they cost less.</summary>
    public void Challenge(int member, TGene[] genes, double cost)
    {
        if (cost < _costs[member])
        {
            genes.CopyTo(Members[member].AsSpan());
            _costs[member] = cost;
            Rank();
        }
    }

    private void Rank() => (_best, _worst) = (Array.IndexOf(_costs, _costs.Min()), Array.IndexOf(_costs, _costs.Max()));
}
