using System.Collections;

namespace Armar.Studies.Runs;

/// <summary>
/// A study's units, in the order that they are folded. A long plan makes each name only when it is asked for.
/// </summary>
internal abstract class UnitPlan : IReadOnlyList<string>
{
    public abstract int Count { get; }

    public abstract string this[int index] { get; }

    /// <summary>A plan that is short enough to be listed.</summary>
    public static UnitPlan Of(IEnumerable<string> units) => new Listed(units);

    /// <summary>Negative if the plan has no such unit.</summary>
    public abstract int IndexOf(string unit);

    public IEnumerator<string> GetEnumerator()
    {
        for (int index = 0; index < Count; index++)
            yield return this[index];
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private sealed class Listed(IEnumerable<string> units) : UnitPlan
    {
        private readonly OrderedDictionary<string, bool> _units = new(
            units.Select(unit => KeyValuePair.Create(unit, true))
        );

        public override int Count => _units.Count;

        public override string this[int index] => _units.GetAt(index).Key;

        public override int IndexOf(string unit) => _units.IndexOf(unit);
    }
}
