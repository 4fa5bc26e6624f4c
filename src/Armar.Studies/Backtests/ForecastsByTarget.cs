using Armar.Studies.Core;
using Google.Protobuf;

namespace Armar.Studies.Backtests;

/// <summary>
/// Sorts forecasts by target as they arrive by origin. Whenever those in memory pass a budget, they go to a spool.
/// </summary>
/// <param name="budget">In bytes.</param>
internal sealed class ForecastsByTarget(long budget)
{
    private readonly Dictionary<int, Partition> _partitions = [];
    private Spool? _spool;
    private long _waiting;

    public void Add(OriginResult stored)
    {
        Dictionary<int, OriginResult> parts = [];
        Func<int, OriginResult> start = _ => new OriginResult { Origin = stored.Origin };
        foreach (StoredForecast forecast in stored.WarmUp)
            parts.GetOrAdd(forecast.Target, start).WarmUp.Add(forecast);
        foreach (StoredForecast forecast in stored.Forecasts)
            parts.GetOrAdd(forecast.Target, start).Forecasts.Add(forecast);
        foreach ((int target, OriginResult part) in parts)
        {
            byte[] bytes = part.ToByteArray();
            _partitions.GetOrAdd(target, _ => new Partition()).Waiting.Add(bytes);
            _waiting += bytes.Length;
        }

        if (_waiting > budget)
            Flush();
    }

    /// <summary>A result for each origin, in the order of their arrival. Any thread may ask, once all are in.</summary>
    public IEnumerable<OriginResult> Of(int target) =>
        _partitions.TryGetValue(target, out Partition? partition)
            ? partition.Spooled.SelectMany(Read).Concat(partition.Waiting).Select(Parse)
            : [];

    public void Delete()
    {
        _partitions.Clear();
        _spool?.Delete();
    }

    private static OriginResult Parse(byte[] bytes) => OriginResult.Parser.ParseFrom(bytes);

    private void Flush()
    {
        _spool ??= new Spool();
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        foreach (Partition partition in _partitions.Values.Where(partition => partition.Waiting.Count > 0))
        {
            stream.SetLength(0);
            writer.WriteEach(partition.Waiting, writer.WriteArray);
            partition.Spooled.Add(_spool.Count);
            _spool.Add(stream.GetBuffer().AsSpan(0, (int)stream.Length));
            partition.Waiting.Clear();
        }

        _waiting = 0;
    }

    private byte[][] Read(int place)
    {
        using var reader = new BinaryReader(new MemoryStream(_spool!.Read(place)));
        return reader.ReadEach(reader.ReadArray<byte>);
    }

    private sealed class Partition
    {
        /// <summary>The places in the spool of its earlier results.</summary>
        public List<int> Spooled { get; } = [];

        public List<byte[]> Waiting { get; } = [];
    }
}
