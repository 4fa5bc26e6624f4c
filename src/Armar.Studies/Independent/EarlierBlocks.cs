using System.IO.Hashing;
using System.Runtime.InteropServices;
using Armar.Studies.Core;
using Armar.Studies.Runs;
using Google.Protobuf;

namespace Armar.Studies.Independent;

/// <summary>
/// The results of an earlier run with the same methods. Longer series fill blocks sooner, so a series is found by its
/// name and an origin by its digest. Thread-safe.
/// </summary>
internal sealed class EarlierBlocks
{
    private static readonly MessageParser<SeriesIndex> IndexParser = SeriesIndex.Parser.WithDiscardUnknownFields(true);

    private readonly IndependentDesign _design;
    private readonly EarlierRun _run;

    /// <summary>By the hash of a series' name, as a million names would take much memory.</summary>
    private readonly Lazy<Dictionary<ulong, int>> _places;

    public EarlierBlocks(IndependentDesign design, EarlierRun run)
    {
        _design = design;
        _run = run;
        _places = new(FindPlaces);
    }

    public static SeriesIndex IndexOf(byte[] result) => IndexParser.ParseFrom(result);

    /// <summary>Moves to a head start those of some origins that the run has.</summary>
    /// <param name="due">By their digests.</param>
    /// <param name="found">The head start.</param>
    public void Take(Dictionary<ulong, SeriesOrigin> due, SeriesHeadStart found)
    {
        int[] places =
        [
            .. due
                .Values.Select(origin => _places.Value.GetValueOrDefault(Hash(origin.Series.Name), -1))
                .Distinct()
                .Order(),
        ];
        foreach (int place in places.Where(place => place >= 0))
        {
            if (_run.ResultOf(_run.Study.Plan()[place]) is { } result && LateCode.In(_run.Study, result).Count == 0)
                Take(new BlockRows(_design, result), due, found);
        }
    }

    private static ulong Hash(string name) => XxHash3.HashToUInt64(MemoryMarshal.AsBytes(name.AsSpan()));

    /// <summary>One origin's part of a list that has equally much for each of some number.</summary>
    private static ByteString Part(ByteString all, int place, int count) =>
        UnsafeByteOperations.UnsafeWrap(all.Memory.Slice(place * (all.Length / count), all.Length / count));

    private void Take(BlockRows block, Dictionary<ulong, SeriesOrigin> due, SeriesHeadStart found)
    {
        SeriesBlock stored = block.Stored;
        Dictionary<int, int> deciles = stored.WithDeciles.Index().ToDictionary(one => one.Item, one => one.Index);
        ILookup<int, BlockForecast> noted = block.Noted.ToLookup(forecast => forecast.Origin);
        foreach ((int origin, ulong digest) in stored.Digests.Index())
        {
            if (!due.TryGetValue(digest, out SeriesOrigin? same) || noted[origin].Any(IsStale))
                continue;
            bool hasDeciles = deciles.TryGetValue(origin, out int placeOfDeciles);
            if (!hasDeciles && !_design.IsLive && !HasOutcomes(same, stored, origin))
                continue;

            var reused = new ReusedOrigin
            {
                Digest = digest,
                Numbers = Part(stored.Numbers, origin, stored.Digests.Count),
                Losses = Part(stored.Losses, origin, stored.Digests.Count),
                Deciles = hasDeciles ? Part(stored.Deciles, placeOfDeciles, deciles.Count) : ByteString.Empty,
            };
            foreach (BlockForecast forecast in noted[origin])
                reused.Notes[(forecast.Horizon * block.Methods) + forecast.Method] = forecast.Note!;
            found.Origins.Add(reused);
            due.Remove(digest);
        }
    }

    private bool IsStale(BlockForecast forecast) =>
        forecast.Note != Answers.TooShort
        && new Fit("", forecast.Note!) is var fit
        && (fit.IsStale(_run.Redo) || fit.WasStopped);

    /// <summary>Whether the outcomes are still those that the stored losses were worked out for.</summary>
    private bool HasOutcomes(SeriesOrigin origin, SeriesBlock stored, int place) =>
        _design
            .Horizons.Index()
            .All(horizon =>
                stored.Actuals[(place * _design.Horizons.Length) + horizon.Index]
                == origin.Series.At(origin.Row + horizon.Item)
            );

    private Dictionary<ulong, int> FindPlaces()
    {
        Dictionary<ulong, int> places = [];
        foreach ((int place, string unit) in _run.Study.Plan().Index())
        {
            foreach (string name in IndexOf(_run.ResultOf(unit) ?? []).Names)
                places[Hash(name)] = place;
        }

        return places;
    }
}
