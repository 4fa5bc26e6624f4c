namespace Armar.Studies.Panels.Reading.Grids;

/// <summary>
/// Numbers distinct texts in order of appearance, from zero for the empty one. They lie in one array, as a string and
/// a dictionary entry for each of a million keys would take three times the memory.
/// </summary>
internal sealed class Codebook
{
    public const int Empty = 0;

    private readonly List<int> _starts = [0, 0];
    private char[] _characters = new char[256];

    /// <summary>A hash table of codes with linear probing, at most half full.</summary>
    private int[] _slots = new int[64];

    private int _latest;

    public int Count => _starts.Count - 1;

    public ReadOnlySpan<char> this[int code] => _characters.AsSpan(_starts[code], _starts[code + 1] - _starts[code]);

    public int Code(ReadOnlySpan<char> text)
    {
        // A sorted file repeats the text before, or goes through the texts in the order that it had them in before.
        if (text.SequenceEqual(this[_latest]))
            return _latest;
        if (_latest + 1 < Count && text.SequenceEqual(this[_latest + 1]))
            return ++_latest;
        if (text.IsEmpty)
            return Empty;
        int slot = Slot(text);
        return _latest = _slots[slot] == Empty ? Add(text, slot) : _slots[slot];
    }

    private int Slot(ReadOnlySpan<char> text)
    {
        int mask = _slots.Length - 1;
        int slot = string.GetHashCode(text) & mask;
        while (_slots[slot] != Empty && !text.SequenceEqual(this[_slots[slot]]))
            slot = (slot + 1) & mask;
        return slot;
    }

    private int Add(ReadOnlySpan<char> text, int slot)
    {
        int start = _starts[^1];
        long end = (long)start + text.Length;
        if (end > Limits.DistinctCharacters)
        {
            throw new InputException(
                $"The different texts of one column have more than the limit of {Limits.DistinctCharacters >> 20} "
                    + "million characters. Split the file, or shorten the names."
            );
        }

        if (end > _characters.Length)
            Array.Resize(ref _characters, (int)(end + (end / 2)));
        text.CopyTo(_characters.AsSpan(start));
        _slots[slot] = Count;
        _starts.Add((int)end);
        if (2 * Count > _slots.Length)
        {
            _slots = new int[2 * _slots.Length];
            for (int code = 1; code < Count; code++)
                _slots[Slot(this[code])] = code;
        }

        return Count - 1;
    }
}
