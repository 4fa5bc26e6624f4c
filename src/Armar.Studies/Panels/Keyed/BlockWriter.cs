using Armar.Numerics.Processes;
using Armar.Studies.Core;
using Google.Protobuf;

namespace Armar.Studies.Panels.Keyed;

/// <summary>Spools keys in blocks, in the order in which they come, and lists the blocks in a manifest.</summary>
internal sealed class BlockWriter(string[] columns)
{
    /// <summary>As many as the widest vectors have lanes.</summary>
    private const int FewestKeys = 8;

    private readonly StoredManifest _manifest = new() { Columns = { columns } };
    private readonly Dictionary<(Frequency, int Step), StoredCadence> _cadences = [];
    private readonly List<KeyPanel> _waiting = [];
    private long _values;

    public Spool Blocks { get; } = new();

    /// <summary>
    /// The first blocks are small, so that a few series with a slow method still keep many threads busy.
    /// </summary>
    private int MostKeys => Math.Min(KeyBlock.MostKeys, FewestKeys * (1 + (Blocks.Count / FewestKeys)));

    public void Add(KeyPanel key)
    {
        long values = (long)key.Dates.Length * columns.Length;
        if (_waiting.Count == MostKeys || _values + values > KeyBlock.MostValues)
            Flush();
        _waiting.Add(key);
        _values += values;
        Count(key.Dates);
    }

    /// <summary>Writes the last block, and gives the manifest.</summary>
    public ByteString Finish()
    {
        Flush();
        _manifest.Cadences.Add(
            _cadences.OrderByDescending(pair => pair.Value.Keys).ThenBy(pair => pair.Key).Select(pair => pair.Value)
        );
        return _manifest.ToByteString();
    }

    private void Count(Timeline dates)
    {
        if (!_cadences.TryGetValue((dates.Frequency, dates.Step), out StoredCadence? cadence))
            _cadences[(dates.Frequency, dates.Step)] = cadence = new StoredCadence { Shortest = dates.Length };
        cadence.Keys++;
        cadence.Shortest = Math.Min(cadence.Shortest, dates.Length);
        if (cadence.Dates is null || dates.Length > cadence.Dates.Length)
            cadence.Dates = KeyBlock.Store(dates);
    }

    private void Flush()
    {
        if (_waiting.Count == 0)
            return;
        byte[] block = KeyBlock.Store(_waiting);
        Blocks.Add(block);
        _manifest.Blocks.Add(
            new StoredBlockEntry { Hash = ByteString.CopyFrom(Sha256.Of(block)), Keys = _waiting.Count }
        );
        _waiting.Clear();
        _values = 0;
    }
}
