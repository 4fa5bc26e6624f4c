using Armar.Numerics.Processes;
using Armar.Studies.Core;
using Armar.Studies.Panels.Reading.SideTables;
using Google.Protobuf;

namespace Armar.Studies.Panels.Keyed;

/// <summary>Independent series, in blocks of keys that are in the natural order of their names.</summary>
internal sealed class KeyedData
{
    private KeyedData(ByteString manifest, IReadOnlyList<string> notes)
    {
        StoredManifest stored = KeyBlock.Parse(StoredManifest.Parser, manifest.Span);
        BlockKeys = [.. stored.Blocks.Select(block => block.Keys)];
        Keys = BlockKeys.Sum(keys => (long)keys);
        if (
            stored is { Columns.Count: 0 } or { Blocks.Count: 0 }
            || stored.Blocks.Any(block => block.Hash.Length != Sha256.Bytes || block.Keys < 1)
            || stored.Cadences.Any(one => one.Keys < 1 || one.Shortest < 1 || !(one.Shortest <= one.Dates?.Length))
            || stored.Cadences.Sum(cadence => (double)cadence.Keys) != Keys
        )
        {
            throw PanelFormat.Damaged();
        }

        (Manifest, Notes, Columns) = (manifest, notes, [.. stored.Columns]);
        Blocks = new DataBlocks([.. stored.Blocks.Select(block => Convert.ToHexStringLower(block.Hash.Span))]);
        Cadences =
        [
            .. stored.Cadences.Select(one => (KeyBlock.Load(one.Dates), one.Keys, one.Shortest, one.Dates.Length)),
        ];
    }

    /// <summary>All but the blocks themselves, to be a study's data.</summary>
    public ByteString Manifest { get; }

    public DataBlocks Blocks { get; }

    /// <summary>How many keys each block has.</summary>
    public IReadOnlyList<int> BlockKeys { get; }

    public IReadOnlyList<string> Notes { get; }

    /// <summary>The names of the columns of values. A wide file has one, named "y".</summary>
    public string[] Columns { get; }

    public long Keys { get; }

    /// <summary>Each frequency and step, the commonest first, with the dates of its longest key.</summary>
    public IReadOnlyList<(Timeline Dates, long Keys, int Shortest, int Longest)> Cadences { get; }

    public static KeyedData Read(SettingTable settings)
    {
        IReadOnlyDictionary<string, int>? codes = settings.Read(DataKeys.Codes) is { } path
            ? CodesFile.Read(path)
            : null;
        ReadOptions options = DataKeys.Options(settings) with
        {
            NotTargets = [.. settings.List("known") ?? [], .. settings.List("exclude") ?? []],
        };
        return Read(DataKeys.Paths(settings), options, codes);
    }

    public static KeyedData Read(string[] paths, ReadOptions options, IReadOnlyDictionary<string, int>? codes = null)
    {
        using LongTable table = LongTable.Read(paths, options);
        var aligner = new KeyAligner(table, options);
        var writer = new BlockWriter(table.Columns);
        foreach (KeyPanel key in aligner.Panels())
        {
            int code = codes?.GetValueOrDefault(key.Key) is > 0 and int given
                ? given
                : table.Codes.GetValueOrDefault(key.Key);
            writer.Add(code == 0 ? key : key with { Code = code });
        }

        var data = new KeyedData(writer.Finish(), [.. table.Notes, .. aligner.Notes()]);
        data.Blocks.Source = writer.Blocks.Read;
        return data;
    }

    /// <summary>Every key, a block at a time.</summary>
    public IEnumerable<KeyPanel> All() =>
        Enumerable.Range(0, Blocks.Hashes.Count).SelectMany(place => KeyBlock.Parse(Blocks.Read(place)));

    /// <summary>The data of a stored study, without its blocks.</summary>
    public static KeyedData Open(StudyDefinition definition) => new(definition.Data, definition.Notes);
}
