namespace EdgeController.Planning.Flows;

/// <summary>Collects the nodes and arcs of a <see cref="Network"/>.</summary>
internal sealed class NetworkBuilder(int expectedNodes)
{
    private readonly List<Arc> _arcs = new(3 * expectedNodes);
    private readonly List<Node> _nodes = new(expectedNodes) { default };
    private readonly List<double> _supplies = new(expectedNodes) { 0 };

    public int NextArc => _arcs.Count;

    public int AddNode(double supply)
    {
        _nodes.Add(default);
        _supplies.Add(supply);
        return _nodes.Count - 1;
    }

    public int AddArc(int tail, int head, double cost, double low, double high, double gain = 1, int watcher = -1)
    {
        _arcs.Add(new Arc { Tail = tail, Head = head, Gain = gain, Cost = cost, Low = low, High = high, Watcher = watcher });
        return _arcs.Count - 1;
    }

    /// <summary>Names the arc that balances a node at the start. It must lead to the ground or to an earlier node.</summary>
    public void Drain(int node, int arc) => _nodes[node] = new Node { Drain = arc };

    public Network Build(int watchers) => new([.. _arcs], [.. _nodes], [.. _supplies], watchers);
}
