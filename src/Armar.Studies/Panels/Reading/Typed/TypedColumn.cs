using System.Globalization;
using System.Numerics;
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

    /// <summary>A value as a text file would have it, for names, messages and finding the dates.</summary>
    public abstract ReadOnlySpan<char> Text(int index);

    /// <summary>Null unless the value is a finite number.</summary>
    public virtual double? Number(int index) => null;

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
    private readonly Dictionary<T, int> _codeOf = [];

    public override int Length => _values.Count;

    public T this[int index] => _values[index];

    public void Add(T? value)
    {
        _values.Add(value.GetValueOrDefault());
        _isMissing.Add(value is null);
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

    public override ReadOnlySpan<char> Text(int index) => _isMissing[index] ? "" : Format(_values[index]);

    public override Grouping Group(int length, Func<int, int> indexAt) =>
        Grouping.Of(length, position => (_values[indexAt(position)], _isMissing[indexAt(position)]));

    public override void Encode(Span<int> indexes, Codebook codebook)
    {
        T latest = default;
        int code = -1;
        foreach (ref int index in indexes)
        {
            if (_isMissing[index])
            {
                index = Codebook.Empty;
                continue;
            }

            T value = _values[index];
            if ((code < 0 || !value.Equals(latest)) && !_codeOf.TryGetValue(value, out code))
                _codeOf[value] = code = codebook.Code(Format(value));
            (latest, index) = (value, code);
        }
    }

    protected abstract string Format(T value);
}

/// <summary>Numbers in the type that the file has them in, so that a key of 19 digits keeps them all.</summary>
internal sealed class NumericColumn<T> : TypedColumn<T>
    where T : struct, INumber<T>
{
    public override double? Number(int index)
    {
        T value = this[index];
        if (IsMissing(index) || !T.IsFinite(value))
            return null;
        if (typeof(T) != typeof(float) && typeof(T) != typeof(decimal))
            return double.CreateTruncating(value);

        // A cast would turn the single-precision 1.1 into 1.10000002, and rounds a decimal twice.
        if (typeof(T) == typeof(float) && SinglePrecision.ShortestDecimal(float.CreateTruncating(value)) is { } quick)
            return quick;
        Span<char> digits = stackalloc char[64];
        value.TryFormat(digits, out int length, default, CultureInfo.InvariantCulture);
        return double.Parse(digits[..length], CultureInfo.InvariantCulture);
    }

    protected override string Format(T value) => value.ToString(null, CultureInfo.InvariantCulture);
}

/// <summary>Days, times to the second, or the starts of longer periods.</summary>
/// <param name="stated">The kind of period that the values stand for; null for days and times.</param>
/// <param name="zone">The zone in which to read the values, which are then in UTC.</param>
internal sealed class MomentColumn(Frequency? stated = null, TimeZoneInfo? zone = null) : TypedColumn<DateTime>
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

    private TimeSpan? OffsetAt(DateTime utc) => zone?.GetUtcOffset(new DateTimeOffset(utc.Ticks, TimeSpan.Zero));
}

/// <summary>Texts, each held once however often it occurs.</summary>
internal sealed class TextColumn : TypedColumn
{
    private readonly List<int> _codes = [];

    /// <summary>For each of its own codes, the one in the codebook that it was encoded with.</summary>
    private readonly List<int> _encoded = [];

    private Codebook _texts = new();

    public override int Length => _codes.Count;

    public void Add(ReadOnlySpan<char> text) => _codes.Add(_texts.Code(Grid.Trimmed(text)));

    /// <summary>Adds a value that only names something, such as a time of day or a UUID.</summary>
    public void Add<T>(T value, string? format = null)
        where T : ISpanFormattable
    {
        Span<char> text = stackalloc char[64];
        value.TryFormat(text, out int length, format, CultureInfo.InvariantCulture);
        Add(text[..length]);
    }

    public override void Reserve(int length) => _codes.EnsureCapacity(length);

    // Keys and dates will come again. Other texts might be new in every row, and would fill the memory.
    public override void Clear()
    {
        _codes.Clear();
        if (_encoded.Count == 0)
            _texts = new Codebook();
    }

    public override void AddMissing() => _codes.Add(Codebook.Empty);

    public override bool IsMissing(int index) => _codes[index] == Codebook.Empty;

    public override ReadOnlySpan<char> Text(int index) => _texts[_codes[index]];

    public override void Encode(Span<int> indexes, Codebook codebook)
    {
        while (_encoded.Count < _texts.Count)
            _encoded.Add(codebook.Code(_texts[_encoded.Count]));
        foreach (ref int index in indexes)
            index = _encoded[_codes[index]];
    }

    public override Grouping Group(int length, Func<int, int> indexAt) =>
        Grouping.Of(length, position => _codes[indexAt(position)]);
}
