using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;
using Armar.Studies.Panels.Reading.Dates;
using Armar.Studies.Panels.Reading.Grids;

namespace Armar.Studies.Panels.Reading.Typed;

/// <summary>A column whose type the file states. Its values lie in plain arrays, and are added in order.</summary>
internal abstract class TypedColumn
{
    public abstract int Length { get; }

    /// <summary>Makes room for so many values in all, where growing by doubling would waste memory.</summary>
    public abstract void Reserve(int length);

    /// <summary>Removes the values, to take the next rows of a file that is read in parts.</summary>
    public abstract void Clear();

    public abstract void AddMissing();

    public abstract bool IsMissing(int index);

    public abstract bool HasMissing { get; }

    /// <summary>A value as a text file would have it, for names, messages and finding the dates.</summary>
    public abstract ReadOnlySpan<char> Text(int index);

    /// <summary>Null unless the value is a finite number.</summary>
    public virtual double? Number(int index) => null;

    /// <summary>The same for many values, with NaN for missing ones. False if some are neither.</summary>
    public virtual bool TryNumbers(ReadOnlySpan<int> indexes, Span<double> numbers) => false;

    /// <summary>Groups some positions by their values.</summary>
    public abstract Grouping Group(int length, Func<int, int> indexAt);

    /// <summary>Replaces some indexes by the codes of their values' texts, in the same codebook each time.</summary>
    public abstract void Encode(Span<int> indexes, Codebook codebook);
}

/// <summary>A column of values of a fixed size, of which some may be missing.</summary>
internal abstract class TypedColumn<T> : TypedColumn
    where T : struct, IEquatable<T>
{
    private readonly List<T> _values = [];
    private readonly List<bool> _isMissing = [];

    /// <summary>The distinct values that have been encoded, in order of appearance, and the place of each.</summary>
    private readonly List<(T Value, int Code)> _encoded = [];
    private readonly Dictionary<T, int> _placeOf = [];

    public override int Length => _values.Count;

    public T this[int index] => _values[index];

    protected Span<T> Values => CollectionsMarshal.AsSpan(_values);

    protected ReadOnlySpan<bool> AreMissing => CollectionsMarshal.AsSpan(_isMissing);

    public void Add(T? value)
    {
        _values.Add(value.GetValueOrDefault());
        _isMissing.Add(value is null);
    }

    public void AddRange(ReadOnlySpan<T> values)
    {
        _values.AddRange(values);
        CollectionsMarshal.SetCount(_isMissing, _values.Count);
        CollectionsMarshal.AsSpan(_isMissing)[^values.Length..].Clear();
    }

    public override void Reserve(int length)
    {
        _values.EnsureCapacity(length);
        _isMissing.EnsureCapacity(length);
    }

    public override void Clear()
    {
        _values.Clear();
        _isMissing.Clear();
    }

    public override void AddMissing() => Add(null);

    public override bool IsMissing(int index) => _isMissing[index];

    public override bool HasMissing => AreMissing.Contains(true);

    public override ReadOnlySpan<char> Text(int index) => _isMissing[index] ? "" : Format(_values[index]);

    public override Grouping Group(int length, Func<int, int> indexAt) =>
        Grouping.Of(length, position => (_values[indexAt(position)], _isMissing[indexAt(position)]));

    public override void Encode(Span<int> indexes, Codebook codebook)
    {
        ReadOnlySpan<T> values = Values;
        ReadOnlySpan<bool> areMissing = AreMissing;
        int place = -1;
        foreach (ref int index in indexes)
        {
            if (areMissing[index])
            {
                index = Codebook.Empty;
                continue;
            }

            // As in a codebook, a sorted file seldom needs the hash table.
            T value = values[index];
            if (place + 1 < _encoded.Count && value.Equals(_encoded[place + 1].Value))
            {
                place++;
            }
            else if ((place < 0 || !value.Equals(_encoded[place].Value)) && !_placeOf.TryGetValue(value, out place))
            {
                _placeOf[value] = place = _encoded.Count;
                _encoded.Add((value, codebook.Code(Format(value))));
            }

            index = _encoded[place].Code;
        }
    }

    protected abstract string Format(T value);
}

/// <summary>Numbers in the type that the file has them in, so that a key of 19 digits keeps them all.</summary>
/// <param name="labelOf">The word that the file has for a number, if any. It is then the value's text.</param>
internal sealed class NumericColumn<T>(Func<double, string?>? labelOf = null) : TypedColumn<T>
    where T : struct, INumber<T>
{
    public override double? Number(int index) =>
        IsMissing(index) || !T.IsFinite(this[index]) ? null : Widened(this[index]);

    public override bool TryNumbers(ReadOnlySpan<int> indexes, Span<double> numbers)
    {
        ReadOnlySpan<T> values = Values;
        ReadOnlySpan<bool> areMissing = AreMissing;
        for (int at = 0; at < indexes.Length; at++)
        {
            T value = values[indexes[at]];
            if (T.IsInfinity(value))
                return false;
            numbers[at] = areMissing[indexes[at]] || T.IsNaN(value) ? double.NaN : Widened(value);
        }

        return true;
    }

    private static double Widened(T value)
    {
        if (typeof(T) != typeof(float))
            return double.CreateTruncating(value);

        // A cast would turn the single-precision 1.1 into 1.10000002.
        return SinglePrecision.ShortestDecimal(float.CreateTruncating(value)) ?? Printed(value);
    }

    private static double Printed(T value)
    {
        Span<char> digits = stackalloc char[64];
        value.TryFormat(digits, out int length, default, CultureInfo.InvariantCulture);
        return double.Parse(digits[..length], CultureInfo.InvariantCulture);
    }

    protected override string Format(T value) =>
        labelOf?.Invoke(Widened(value)) ?? value.ToString(null, CultureInfo.InvariantCulture);
}

/// <summary>Days, times to the second, or the starts of longer periods.</summary>
/// <param name="stated">The kind of period that the values stand for; null for days and times.</param>
/// <param name="zone">The zone in which to read the values, which are then in UTC.</param>
internal sealed class MomentColumn(Frequency? stated = null, Zone? zone = null) : TypedColumn<DateTime>
{
    public Frequency? Stated => stated;

    /// <summary>A value on the clock of its zone.</summary>
    public DateTime Local(int index) => this[index] + (Offset(index) ?? TimeSpan.Zero);

    public TimeSpan? Offset(int index) => OffsetAt(this[index]);

    public void AddToSecond(DateTime moment) => Add(moment.AddTicks(-(moment.Ticks % TimeSpan.TicksPerSecond)));

    protected override string Format(DateTime value) =>
        stated is { } period ? Periods.Label(period, value)
        : OffsetAt(value) is { } offset
            ? new DateTimeOffset(value.Ticks + offset.Ticks, offset).ToString(
                "yyyy-MM-dd HH:mm:sszzz",
                CultureInfo.InvariantCulture
            )
        : DateText.Write(value);

    private TimeSpan? OffsetAt(DateTime utc) => zone?.OffsetAt(utc.Ticks);
}
