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

    private readonly SeriesBlock _block = new();
    private readonly BlockScorer _scorer = new(design.Layout);
    private readonly Dictionary<(Timeline, int), int> _labels = [];
    private readonly Dictionary<string, int> _notes = [];
    private readonly int _stored = 1 + design.Probabilities.Length;
    private double[] _numbers = [];
    private int _written;

    /// <summary>Those that a unit needs: the stored ones, and in a backtest the deciles after them.</summary>
    public static double[] Probabilities(IndependentDesign design) =>
        design.IsLive ? design.Probabilities : [.. design.Probabilities, .. PinballLoss.Deciles];

    /// <param name="keys">The block.</param>
    /// <param name="isFirst">Whether it is the study's first, whose first series the report draws.</param>
    public byte[] Compute(KeyPanel[] keys, bool isFirst)
    {
        SeriesOrigin[] origins = [.. keys.SelectMany(key => TargetSeries.Of(key, design.Columns)).SelectMany(Origins)];
        _numbers = GC.AllocateUninitializedArray<double>(
            origins.Length * design.Horizons.Length * design.Methods.Length * _stored
        );
        for (int first = 0; first < origins.Length; first += OriginsTogether)
        {
            SeriesOrigin[] some = origins[first..Math.Min(origins.Length, first + OriginsTogether)];
            Answers[] answers = runner.Run(some);
            for (int k = 0; k < some.Length; k++)
            {
                Record(some[k], answers, k);
                bool isLast =
                    first + k + 1 == origins.Length || !ReferenceEquals(origins[first + k + 1].Series, some[k].Series);
                if (isLast && !design.IsLive)
                    _scorer.Close(some[k].Series.Name);
            }
        }

        if (isFirst && design.IsLive)
            _block.Drawn.Add(origins.Take(SeriesDrawn).Select(Drawn));
        _block.Numbers = ByteString.CopyFrom(MemoryMarshal.AsBytes(_numbers.AsSpan()));
        _block.Scores = design.IsLive ? null : _scorer.Finish();
        return _block.ToByteArray();
    }

    private SeriesOrigin[] Origins(TargetSeries series)
    {
        int[] seasons = design.SeasonsOf(series.Dates);
        SeriesOrigin[] origins = Array.ConvertAll(
            design.Origins.Of(series.Values, series.Dates),
            row => new SeriesOrigin(series, row, seasons)
        );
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

    private void Record(SeriesOrigin origin, Answers[] answers, int place)
    {
        ErrorScale scale = design.IsLive ? default : ErrorScale.Of(origin.Observed, origin.Season);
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
                if (answers[method].NoteOn(place, horizon) is { } note && IsWanted(origin, design.Horizons[horizon]))
                    Note(note);
                _written++;
                if (!design.IsLive && !double.IsNaN(actual))
                {
                    _scorer.Add(
                        new Trial(method, horizon, actual, scale),
                        numbers[0],
                        numbers[_stored..],
                        numbers[1..]
                    );
                }
            }
        }
    }

    private void Note(string note)
    {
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
