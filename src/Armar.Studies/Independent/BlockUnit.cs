using System.Runtime.InteropServices;
using Armar.Studies.Core;
using Armar.Studies.Evaluation;
using Armar.Studies.Evaluation.Across;
using Armar.Studies.Panels;
using Armar.Studies.Panels.Keyed;
using Google.Protobuf;

namespace Armar.Studies.Independent;

/// <summary>Computes one unit: it forecasts a block of series from all their origins, and scores the forecasts.</summary>
internal sealed class BlockUnit(IndependentDesign design, MethodRunner runner)
{
    /// <summary>Enough to fill the vector lanes with histories of like length, and few enough for the cache.</summary>
    private const int OriginsTogether = 1024;

    /// <summary>The report of a forecast draws so many series, each with this much of its history.</summary>
    private const int SeriesDrawn = 4;
    private const int PeriodsDrawn = 72;

    /// <summary>
    /// With its deciles a forecast can be scored against a revised outcome, but takes three times the room. So a study
    /// of more forecasts than this keeps them only at origins that await an outcome.
    /// </summary>
    private const int MostWithDeciles = 2_000_000;

    private readonly SeriesBlock _block = new();
    private readonly BlockScorer _scorer = new(design.Layout);
    private readonly Dictionary<(Timeline, int), int> _labels = [];
    private readonly Dictionary<string, int> _notes = [];
    private readonly int _stored = 1 + design.Probabilities.Length;
    private readonly List<double> _losses = [];
    private readonly List<double> _deciles = [];
    private double[] _numbers = [];
    private bool _keepsAllDeciles;
    private int _written;

    /// <summary>Those that a unit needs: the stored ones, and in a backtest the deciles after them.</summary>
    public static double[] Probabilities(IndependentDesign design) =>
        design.IsLive ? design.Probabilities : [.. design.Probabilities, .. PinballLoss.Deciles];

    /// <param name="keys">The block.</param>
    /// <param name="isFirst">Whether it is the study's first, whose first series the report draws.</param>
    /// <param name="earlier">What earlier runs hold of it.</param>
    public byte[] Compute(KeyPanel[] keys, bool isFirst, SeriesHeadStart earlier)
    {
        SeriesOrigin[] origins = [.. keys.SelectMany(key => TargetSeries.Of(key, design.Columns)).SelectMany(Origins)];
        int forecasts = origins.Length * design.Horizons.Length * design.Methods.Length;
        _numbers = GC.AllocateUninitializedArray<double>(forecasts * _stored);
        _losses.Capacity = design.IsLive ? 0 : forecasts;
        _keepsAllDeciles = (long)forecasts * design.Data.Blocks.Hashes.Count <= MostWithDeciles;

        Dictionary<ulong, ReusedOrigin> byDigest = earlier.Origins.ToDictionary(origin => origin.Digest);
        _block.Digests.Add(origins.Select(design.DigestOf));
        ReusedOrigin?[] reused = [.. _block.Digests.Select(digest => byDigest.GetValueOrDefault(digest))];
        foreach (int[] some in Enumerable.Range(0, origins.Length).Chunk(OriginsTogether))
        {
            SeriesOrigin[] due = [.. some.Where(k => reused[k] is null).Select(k => origins[k])];
            Answers[] answers = due.Length > 0 ? runner.Run(due) : [];
            int answered = 0;
            foreach (int k in some)
            {
                if (reused[k] is { } known)
                    Record(origins[k], Answers.Of(known, design), 0, known.Deciles.IsEmpty ? known.Losses : null);
                else
                    Record(origins[k], answers, answered++, null);
                bool isLast = k + 1 == origins.Length || !ReferenceEquals(origins[k + 1].Series, origins[k].Series);
                if (isLast && !design.IsLive)
                    _scorer.Close(origins[k].Series.Name);
            }
        }

        if (isFirst && design.IsLive)
            _block.Drawn.Add(origins.Take(SeriesDrawn).Select(Drawn));
        _block.Numbers = Bytes(_numbers);
        _block.Losses = Bytes(CollectionsMarshal.AsSpan(_losses));
        _block.Deciles = Bytes(CollectionsMarshal.AsSpan(_deciles));
        _block.Scores = design.IsLive ? null : _scorer.Finish();
        return _block.ToByteArray();
    }

    private static ByteString Bytes(ReadOnlySpan<double> numbers) =>
        ByteString.CopyFrom(MemoryMarshal.AsBytes(numbers));

    private SeriesOrigin[] Origins(TargetSeries series)
    {
        SeriesOrigin[] origins = design.OriginsOf(series);
        if (origins.Length == 0)
        {
            _block.LeftOut.Add(series.Name);
            return origins;
        }

        _block.Names.Add(series.Name);
        _block.Origins.Add(origins.Length);
        if (origins[^1].HasGaps)
            _block.WithGaps.Add(series.Name);
        if (series.Code != 1)
            _block.Transformed.Add(series.Name);
        if (design.Columns.Known.Length > 0 && Array.Exists(origins, LacksKnown))
            _block.LackingKnown.Add(series.Name);
        return origins;
    }

    private bool LacksKnown(SeriesOrigin origin) =>
        design.Horizons.Any(step =>
            IsWanted(origin, step) && design.Columns.Known.Any(column => origin.Lacks(column, step))
        );

    private bool IsWanted(SeriesOrigin origin, int step) =>
        design.IsLive || !double.IsNaN(origin.Series.At(origin.Row + step));

    /// <param name="origin">The next one.</param>
    /// <param name="answers">Each method's.</param>
    /// <param name="place">The origin's place in those.</param>
    /// <param name="losses">An earlier run's, if the answers have no deciles.</param>
    private void Record(SeriesOrigin origin, Answers[] answers, int place, ByteString? losses)
    {
        ErrorScale scale = design.IsLive ? default : ErrorScale.Of(origin.Observed, origin.Season);
        bool keepsDeciles = !design.IsLive && losses is null && (_keepsAllDeciles || AwaitsOutcome(origin));
        if (keepsDeciles)
            _block.WithDeciles.Add(_block.Scales.Count);
        _block.Scales.Add(scale.Absolute);
        _block.Dates.Add(Label(origin.Series.Dates, origin.Row));
        for (int horizon = 0; horizon < design.Horizons.Length; horizon++)
        {
            int row = origin.Row + design.Horizons[horizon];
            double actual = origin.Series.At(row);
            _block.Dates.Add(Label(origin.Series.Dates, row));
            _block.Actuals.Add(double.IsNaN(actual) ? double.NaN : actual);
            for (int method = 0; method < answers.Length; method++)
            {
                ReadOnlySpan<double> numbers = answers[method][place, horizon];
                numbers[.._stored].CopyTo(_numbers.AsSpan(_written * _stored));
                if (answers[method].NoteOn(place, horizon) is { } note)
                    Note(note, IsWanted(origin, design.Horizons[horizon]));
                _written++;
                if (design.IsLive)
                    continue;

                double loss = losses is null
                    ? PinballLoss.Of(numbers[_stored..], actual)
                    : MemoryMarshal.Cast<byte, double>(losses.Span)[(horizon * answers.Length) + method];
                _losses.Add(double.IsNaN(loss) ? double.NaN : loss);
                if (keepsDeciles)
                    _deciles.AddRange(numbers[_stored..]);
                if (!double.IsNaN(actual))
                    _scorer.Add(new Trial(method, horizon, actual, scale), numbers[0], loss, numbers[1..]);
            }
        }
    }

    private bool AwaitsOutcome(SeriesOrigin origin) => Array.Exists(design.Horizons, step => !IsWanted(origin, step));

    private void Note(string note, bool isWanted)
    {
        // It is not stored, and a later run that has the outcome would need it.
        if (!isWanted)
        {
            _block.Digests[_block.Scales.Count - 1] = 0;
            return;
        }

        if (_notes.TryAdd(note, _notes.Count))
            _block.NoteTexts.Add(note);
        _block.NotedForecasts.Add(_written);
        _block.Notes.Add(_notes[note]);
    }

    private int Label(Timeline dates, int row)
    {
        ref int label = ref CollectionsMarshal.GetValueRefOrAddDefault(_labels, (dates, row), out bool exists);
        if (!exists)
        {
            label = _block.Labels.Count;
            _block.Labels.Add(dates.Label(row));
        }

        return label;
    }

    private StoredTail Drawn(SeriesOrigin origin)
    {
        int periods = Math.Min(origin.Length, Math.Max(PeriodsDrawn, 2 * design.Horizons[^1]));
        return new StoredTail
        {
            FirstDate = origin.Series.Dates.Label(origin.Row - periods + 1),
            Values = { origin.Observed[^periods..].ToArray() },
        };
    }
}
