using System.Runtime.InteropServices;
using Armar.Studies.Core;
using Armar.Studies.Evaluation;
using Armar.Studies.Methods;

namespace Armar.Studies.Independent;

/// <summary>One method's forecasts from some origins. Each is a point, followed by its quantiles.</summary>
/// <param name="origins">How many there are.</param>
/// <param name="horizons">How many each has.</param>
/// <param name="width">How many numbers a forecast has.</param>
internal sealed class Answers(int origins, int horizons, int width)
{
    /// <summary>The note on a forecast that a simpler method made, as the series was too short.</summary>
    public const string TooShort = "the series is too short for the method";

    private readonly double[] _numbers = new double[origins * horizons * width];
    private string?[]? _notes;

    public Span<double> this[int origin, int horizon] =>
        _numbers.AsSpan(((origin * horizons) + horizon) * width, width);

    /// <summary>Each method's forecasts from one origin of an earlier run. Deciles that it did not keep are zero.</summary>
    public static Answers[] Of(ReusedOrigin reused, IndependentDesign design)
    {
        int stored = 1 + design.Probabilities.Length;
        int deciles = design.IsLive ? 0 : PinballLoss.Deciles.Length;
        Answers[] answers = Array.ConvertAll(design.Methods, _ => new Answers(
            1,
            design.Horizons.Length,
            stored + deciles
        ));
        for (int place = 0; place < design.Horizons.Length * answers.Length; place++)
        {
            (int horizon, int method) = Math.DivRem(place, answers.Length);
            Span<double> numbers = answers[method][0, horizon];
            MemoryMarshal.Cast<byte, double>(reused.Numbers.Span).Slice(place * stored, stored).CopyTo(numbers);
            if (!reused.Deciles.IsEmpty)
            {
                MemoryMarshal
                    .Cast<byte, double>(reused.Deciles.Span)
                    .Slice(place * deciles, deciles)
                    .CopyTo(numbers[stored..]);
            }
            if (reused.Notes.TryGetValue(place, out string? note))
                answers[method].Note(0, horizon, note);
        }

        return answers;
    }

    /// <summary>The mean or the median of several methods' points, and of each of their quantiles.</summary>
    public static Answers Pooled(Pooling pooling, Answers[] members)
    {
        Answers pooled = members[0].Empty();
        double[] parts = new double[members.Length];
        for (int place = 0; place < pooled._numbers.Length; place++)
        {
            for (int member = 0; member < parts.Length; member++)
                parts[member] = members[member]._numbers[place];
            pooled._numbers[place] = Combination.Pool(pooling, parts);
        }

        return pooled;
    }

    /// <summary>Why a simpler method made the forecast: <see cref="TooShort"/> or a failure. Null if none did.</summary>
    public string? NoteOn(int origin, int horizon) => _notes?[(origin * horizons) + horizon];

    public void Note(int origin, int horizon, string note) =>
        (_notes ??= new string?[origins * horizons])[(origin * horizons) + horizon] = note;

    /// <summary>The same, with no point or quantile below a floor.</summary>
    public Answers AtLeast(double floor)
    {
        if (double.IsNegativeInfinity(floor))
            return this;
        Answers floored = Empty();
        floored._notes = _notes;
        for (int place = 0; place < _numbers.Length; place++)
            floored._numbers[place] = Math.Max(floor, _numbers[place]);
        return floored;
    }

    private Answers Empty() => new(origins, horizons, width);
}
