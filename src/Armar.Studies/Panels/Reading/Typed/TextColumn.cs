using System.Globalization;
using Armar.Studies.Panels.Reading.Grids;

namespace Armar.Studies.Panels.Reading.Typed;

/// <summary>Texts, each held once however often it occurs.</summary>
internal sealed class TextColumn : TypedColumn
{
    private readonly List<int> _codes = [];

    /// <summary>For each of its own codes, the one in the codebook that it was encoded with.</summary>
    private readonly List<int> _encoded = [];

    private Codebook _texts = new();

    public override int Length => _codes.Count;

    public void Add(ReadOnlySpan<char> text) => _codes.Add(Code(text));

    /// <summary>The code by which a text may be added, until the column is cleared.</summary>
    public int Code(ReadOnlySpan<char> text) => _texts.Code(Grid.Trimmed(text));

    public void AddCodes(ReadOnlySpan<int> codes) => _codes.AddRange(codes);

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

    public override bool HasMissing => _codes.Contains(Codebook.Empty);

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
