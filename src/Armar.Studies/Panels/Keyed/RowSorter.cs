using System.Runtime.InteropServices;
using Armar.Studies.Core;
using Armar.Studies.Panels.Reading;

namespace Armar.Studies.Panels.Keyed;

/// <summary>
/// Groups any number of rows by key, on disk and in linear time. The rows are spooled as they come. Once the keys'
/// order is known they are dealt into buckets of neighbouring keys, each of which is then sorted in memory by counting.
/// </summary>
/// <param name="width">The words in a row. The low half of the first is the code of its key.</param>
/// <param name="bucketWords">A bucket has more words than this only if it has one key.</param>
internal sealed class RowSorter(int width, int bucketWords) : IDisposable
{
    private readonly Spool _spool = new();
    private readonly List<int> _rowsOfCode = [];
    private readonly List<Bucket> _buckets = [];
    private int[] _rankOfCode = [];
    private int[] _rowsOfRank = [];

    /// <summary>Batches of so many rows stay off the large object heap.</summary>
    public int BatchRows => Math.Max(1, 8192 / width);

    public void Add(ReadOnlySpan<long> rows)
    {
        for (int start = 0; start < rows.Length; start += width)
        {
            int code = (int)rows[start];
            while (_rowsOfCode.Count <= code)
                _rowsOfCode.Add(0);
            _rowsOfCode[code]++;
        }

        _spool.Add(MemoryMarshal.AsBytes(rows));
    }

    /// <summary>Ends the adding. Codes that have one rank are one key.</summary>
    public void Sort(int[] rankOfCode)
    {
        _rankOfCode = rankOfCode;
        _rowsOfRank = new int[rankOfCode.Max() + 1];
        for (int code = 0; code < _rowsOfCode.Count; code++)
            _rowsOfRank[rankOfCode[code]] += _rowsOfCode[code];
        int[] bucketOfRank = MakeBuckets();
        int[] bucketOfCode = Array.ConvertAll(rankOfCode, rank => bucketOfRank[rank]);
        for (int batch = 0, batches = _spool.Count; batch < batches; batch++)
            Deal(batch, bucketOfCode);
        _buckets.ForEach(Flush);
    }

    /// <summary>Each key's rows in the order in which they were added. They are valid until the next key's.</summary>
    public IEnumerable<(int Rank, ReadOnlyMemory<long> Rows)> Groups()
    {
        long[] sorted = GC.AllocateUninitializedArray<long>(_buckets.Max(bucket => bucket.Words));
        foreach (Bucket bucket in _buckets)
        {
            Load(bucket, sorted);
            for (int rank = bucket.FirstRank, start = 0; rank < bucket.FirstRank + bucket.Keys; rank++)
            {
                int words = _rowsOfRank[rank] * width;
                if (words > 0)
                    yield return (rank, sorted.AsMemory(start, words));
                start += words;
            }
        }
    }

    public void Dispose() => _spool.Delete();

    private int[] MakeBuckets()
    {
        int[] bucketOfRank = new int[_rowsOfRank.Length];
        for (int rank = 0; rank < bucketOfRank.Length; rank++)
        {
            long words = (long)_rowsOfRank[rank] * width;
            if (words > Limits.Cells)
            {
                throw new InputException(
                    $"One key has more than the limit of {Limits.Cells / 1_000_000} million cells. "
                        + "Name all the columns that tell the series apart with --key-columns."
                );
            }

            if (rank == 0 || _buckets[^1].Words + words > bucketWords)
                _buckets.Add(new Bucket(rank));
            _buckets[^1].Keys++;
            _buckets[^1].Words += (int)words;
            bucketOfRank[rank] = _buckets.Count - 1;
        }

        return bucketOfRank;
    }

    private void Deal(int batch, int[] bucketOfCode)
    {
        ReadOnlySpan<long> rows = Read(batch);
        int first = bucketOfCode[(int)rows[0]];
        int alike = 0;
        while (alike < rows.Length && bucketOfCode[(int)rows[alike]] == first)
            alike += width;

        // Most batches of a sorted file belong to one bucket, and need no copy.
        if (alike == rows.Length)
        {
            Flush(_buckets[first]);
            _buckets[first].Batches.Add(batch);
            return;
        }

        int batchWords = BatchRows * width;
        for (int start = 0; start < rows.Length; start += width)
        {
            Bucket bucket = _buckets[bucketOfCode[(int)rows[start]]];
            foreach (long word in rows.Slice(start, width))
                bucket.Waiting.Add(word);
            if (bucket.Waiting.Count == batchWords)
                Flush(bucket);
        }
    }

    private void Flush(Bucket bucket)
    {
        if (bucket.Waiting.Count == 0)
            return;
        bucket.Batches.Add(_spool.Count);
        _spool.Add(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(bucket.Waiting)));
        bucket.Waiting.Clear();
    }

    private void Load(Bucket bucket, long[] sorted)
    {
        int[] next = new int[bucket.Keys];
        for (int key = 1; key < next.Length; key++)
            next[key] = next[key - 1] + (_rowsOfRank[bucket.FirstRank + key - 1] * width);
        foreach (int batch in bucket.Batches)
        {
            ReadOnlySpan<long> rows = Read(batch);
            for (int start = 0; start < rows.Length; start += width)
            {
                ref int place = ref next[_rankOfCode[(int)rows[start]] - bucket.FirstRank];
                for (int word = 0; word < width; word++)
                    sorted[place + word] = rows[start + word];
                place += width;
            }
        }
    }

    private ReadOnlySpan<long> Read(int batch) => MemoryMarshal.Cast<byte, long>(_spool.Read(batch));

    private sealed class Bucket(int firstRank)
    {
        public int FirstRank => firstRank;

        public int Keys { get; set; }

        public int Words { get; set; }

        /// <summary>The places of its rows in the spool.</summary>
        public List<int> Batches { get; } = [];

        public List<long> Waiting { get; } = [];
    }
}
