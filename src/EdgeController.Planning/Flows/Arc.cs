namespace EdgeController.Planning.Flows;

/// <summary>A unit of flow leaves the tail, and arrives at the head multiplied by the gain.</summary>
internal struct Arc
{
    public int Tail, Head;
    public double Gain, Cost, Low, High, Flow;

    /// <summary>The caller's number for the choice that watches this arc, or -1.</summary>
    public int Watcher;
    public int SavedAt;
    public bool IsBasic, IsQueued;

    public readonly int Other(int node) => Tail + Head - node;
}

internal struct Node
{
    /// <summary>The cost of one more unit of demand here.</summary>
    public double Price;

    /// <summary>The basic arc that takes up whatever this node has too much or too little.</summary>
    public int Drain;
    public int SavedAt;
}
