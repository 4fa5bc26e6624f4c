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
    public static UnitPlan Of(IEnumerable<string> units) => Of(units.Select((unit, index) => (unit, index)));

    public static UnitPlan Of(IEnumerable<(string Unit, int Batch)> units) => new Listed(units);

    /// <summary>The same plan with further units, which share no work.</summary>
    public UnitPlan FollowedBy(IEnumerable<string> more) =>
        Of([.. this.Select((unit, index) => (unit, BatchOf(index))), .. more.Select((unit, k) => (unit, -2 - k))]);

    /// <summary>Equal for consecutive units that share work if one thread computes them in turn.</summary>
    public virtual int BatchOf(int index) => index;

    /// <summary>Negative if the plan has no such unit.</summary>
    public abstract int IndexOf(string unit);

    public IEnumerator<string> GetEnumerator()
    {
        for (int index = 0; index < Count; index++)
            yield return this[index];
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private sealed class Listed(IEnumerable<(string Unit, int Batch)> units) : UnitPlan
    {
        private readonly OrderedDictionary<string, int> _units = new(
            units.Select(unit => KeyValuePair.Create(unit.Unit, unit.Batch))
        );

        public override int Count => _units.Count;

        public override string this[int index] => _units.GetAt(index).Key;

        public override int IndexOf(string unit) => _units.IndexOf(unit);

        public override int BatchOf(int index) => _units.GetAt(index).Value;
    }
}
