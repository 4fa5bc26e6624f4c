using System.Runtime.InteropServices;
using Armar.Studies.Panels.Reading;
using Armar.Studies.Panels.Reading.Grids;
using Armar.Studies.Panels.Reading.Layouts;

namespace Armar.Studies.Panels.Keyed;

/// <summary>
/// Numbers the keys of a long table as its rows come. Zero stands for a row whose key columns are empty.
/// </summary>
internal sealed class KeyCodes(int[] columns)
{
    private readonly Codebook[] _texts = [.. columns.Select(_ => new Codebook())];

    /// <summary>For each column after the first, the pairs of the key up to it and its own text.</summary>
    private readonly Pairs[] _pairs = [.. columns.Skip(1).Select(_ => new Pairs())];

    public int[] Encode(SourceTable table, int[] places)
    {
        int[] keys = new int[table.Rows.Length];
        table.Grid.Encode(table.Rows, places[columns[0]], _texts[0], keys);
        int[] texts = _pairs.Length > 0 ? new int[keys.Length] : [];
        for (int at = 1; at < columns.Length; at++)
        {
            table.Grid.Encode(table.Rows, places[columns[at]], _texts[at], texts);
            for (int position = 0; position < keys.Length; position++)
                keys[position] = _pairs[at - 1].Code((keys[position], texts[position]));
        }

        return Array.IndexOf(keys, Codebook.Empty) is >= 0 and int unnamed
            ? throw table.Unnamed(unnamed, places[columns[0]])
            : keys;
    }

    /// <summary>The keys' names, and which of them each key has.</summary>
    public (Codebook Names, int[] NameOfKey) Names(string source, ReadingNotes readingNotes)
    {
        if (_texts is [var only] && Enumerable.Range(0, only.Count).All(code => IsPlain(only[code])))
            return (only, [.. Enumerable.Range(0, only.Count)]);

        var names = new Codebook();
        int[] nameOfKey = new int[_pairs is [.., var last] ? last.All.Count : _texts[0].Count];
        int[] keyOfName = new int[nameOfKey.Length + 1];
        string? garbled = null;
        for (int key = 0; key < nameOfKey.Length; key++)
        {
            string[] texts = TextsOf(key);
            string name = SeriesNames.Join(texts);
            nameOfKey[key] = names.Code(name);
            if (keyOfName[nameOfKey[key]] is > 0 and int namesake && !TextsOf(namesake).SequenceEqual(texts))
            {
                throw new InputException(
                    $"{source}: the keys {Listed(TextsOf(namesake))} and {Listed(texts)} would both be named "
                        + $"{ReadingNotes.Quote(name)}. Rename one of them."
                );
            }

            keyOfName[nameOfKey[key]] = key;
            garbled ??= name.Contains('\uFFFD') ? name : null;
        }

        if (garbled is not null)
        {
            readingNotes.Notes.Add(
                $"Some names, such as {ReadingNotes.Quote(garbled)}, have bytes that could not be read as letters. "
                    + "Give --encoding, such as windows-1252."
            );
        }

        return (names, nameOfKey);
    }

    private static string Listed(string[] texts) =>
        $"({string.Join(", ", texts.Select(text => ReadingNotes.Quote(text)))})";

    private string[] TextsOf(int key)
    {
        string[] texts = new string[columns.Length];
        for (int at = columns.Length - 1; at > 0; at--)
        {
            (key, int text) = _pairs[at - 1].All[key];
            texts[at] = SeriesNames.OnOneLine(_texts[at][text].ToString());
        }

        texts[0] = SeriesNames.OnOneLine(_texts[0][key].ToString());
        return texts;
    }

    /// <summary>Whether a text is a name as it stands.</summary>
    private static bool IsPlain(ReadOnlySpan<char> text) => !text.ContainsAnyExceptInRange(' ', '~');

    private sealed class Pairs
    {
        private readonly Dictionary<(int, int), int> _codes = new() { [(0, 0)] = 0 };
        private int _latest;

        public List<(int Before, int Text)> All { get; } = [(0, 0)];

        // As in a codebook, a sorted file seldom needs the hash table.
        public int Code((int, int) pair)
        {
            if (All[_latest] == pair)
                return _latest;
            if (_latest + 1 < All.Count && All[_latest + 1] == pair)
                return ++_latest;
            ref int code = ref CollectionsMarshal.GetValueRefOrAddDefault(_codes, pair, out bool isKnown);
            if (!isKnown)
            {
                code = All.Count;
                All.Add(pair);
            }

            return _latest = code;
        }
    }
}
