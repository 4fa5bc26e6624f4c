using System.Collections;

namespace Armar.Studies.Runs.Journals;

/// <summary>Which of a plan's units a journal holds, at one bit for each up to the last of them.</summary>
internal sealed class StoredUnits
{
    private BitArray _bits = new(0);

    /// <summary>Failed units count too.</summary>
    public int Count { get; private set; }

    public int Failed { get; private set; }

    public bool Contains(int index) => index < _bits.Length && _bits[index];

    /// <summary>Does nothing for a unit that it has, or for the negative index of one outside the plan.</summary>
    public void Add(int index, bool failed)
    {
        if (index < 0 || Contains(index))
            return;
        if (index >= _bits.Length)
            _bits.Length = Math.Max(index + 1, 2 * _bits.Length);
        _bits[index] = true;
        Count++;
        Failed += failed ? 1 : 0;
    }

    public StoredUnits Copy() =>
        new()
        {
            _bits = new BitArray(_bits),
            Count = Count,
            Failed = Failed,
        };

    public IEnumerable<int> Indices() => Enumerable.Range(0, _bits.Length).Where(Contains);
}
