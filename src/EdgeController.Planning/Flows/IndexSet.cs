using System.Runtime.CompilerServices;

namespace EdgeController.Planning.Flows;

/// <summary>A set of small numbers that adds, removes and lists without allocating.</summary>
internal sealed class IndexSet(int size)
{
    private readonly int[] _members = new int[size];
    private readonly bool[] _isMember = new bool[size];

    public int Count { get; private set; }

    public int this[int position] => _members[position];

    /// <summary>Adds a number, unless it is negative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int index)
    {
        if (index >= 0 && !_isMember[index])
        {
            _isMember[index] = true;
            _members[Count++] = index;
        }
    }

    /// <summary>Removes a member. The last one takes its position.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void RemoveAt(int position)
    {
        _isMember[_members[position]] = false;
        _members[position] = _members[--Count];
    }
}
