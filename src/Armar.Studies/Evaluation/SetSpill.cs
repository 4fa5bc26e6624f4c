using Armar.Studies.Core;

namespace Armar.Studies.Evaluation;

/// <summary>Puts a forecast set in a <see cref="SpillStore"/>: all that runs over its places.</summary>
internal static class SetSpill
{
    public static Func<ForecastSet> Keep(SpillStore store, ForecastSet set)
    {
        ForecastSet rest = set with
        {
            Actuals = [],
            Dates = [],
            KnownThrough = [],
            Forecasts = [],
            Selected = [],
            Intervals = [],
            Pinball = [],
            Quantiles = [],
            MaseScales = null,
            Naive = [],
            Picks = [],
        };
        return store.Keep(set, Bytes(set), Write, reader => Read(reader, rest));
    }

    private static long Bytes(ForecastSet set)
    {
        long arrays = 3 + set.Naive.Count;
        for (int method = 0; method < set.Methods.Length; method++)
            arrays += 3 + (2 * set.Intervals[method].Count) + set.Quantiles[method].Length;
        return arrays * set.Actuals.Length * sizeof(double);
    }

    private static void Write(BinaryWriter writer, ForecastSet set)
    {
        writer.WriteArray(set.Actuals);
        writer.WriteArray(set.Dates);
        writer.WriteArray(set.KnownThrough);
        writer.WriteEach(set.Forecasts, writer.WriteArray);
        writer.WriteEach(set.Selected, writer.WriteArray);
        writer.WriteEach(set.Intervals, levels => writer.WriteEach(levels, level => WriteIntervals(writer, level)));
        writer.WriteEach(set.Pinball, writer.WriteOptional);
        writer.WriteEach(set.Quantiles, quantiles => writer.WriteEach(quantiles, writer.WriteArray));
        writer.WriteOptional(set.MaseScales);
        writer.WriteEach(set.Naive, naive =>
        {
            writer.Write(naive.Name);
            writer.WriteArray(naive.Forecasts);
        });
        writer.WriteEach(set.Picks, picks =>
        {
            writer.Write(picks.Key);
            writer.WriteArray(picks.Value);
        });
    }

    private static ForecastSet Read(BinaryReader reader, ForecastSet rest) =>
        rest with
        {
            Actuals = reader.ReadArray<double>(),
            Dates = reader.ReadArray<int>(),
            KnownThrough = reader.ReadArray<int>(),
            Forecasts = reader.ReadEach(reader.ReadArray<double>),
            Selected = reader.ReadEach(reader.ReadArray<int>),
            Intervals = reader.ReadEach<IReadOnlyList<PredictionIntervals>>(() =>
                reader.ReadEach(() => ReadIntervals(reader))
            ),
            Pinball = reader.ReadEach(reader.ReadOptional<double>),
            Quantiles = reader.ReadEach(() => reader.ReadEach(reader.ReadArray<double>)),
            MaseScales = reader.ReadOptional<double>(),
            Naive = reader.ReadEach(() => (reader.ReadString(), reader.ReadArray<double>())),
            Picks = reader.ReadEach(() => (reader.ReadInt32(), reader.ReadArray<int>())).ToDictionary(),
        };

    private static void WriteIntervals(BinaryWriter writer, PredictionIntervals intervals)
    {
        writer.Write(intervals.Level);
        writer.WriteArray(intervals.HalfWidths);
        writer.WriteOptional(intervals.Crps);
        writer.Write(intervals.Given is not null);
        if (intervals.Given is null)
            return;
        writer.WriteEach(intervals.Given, bounds =>
        {
            writer.WriteNumber(bounds?.Lower);
            if (bounds is var (_, upper))
                writer.Write(upper);
        });
    }

    private static PredictionIntervals ReadIntervals(BinaryReader reader)
    {
        return new PredictionIntervals(reader.ReadDouble(), reader.ReadArray<double>())
        {
            Crps = reader.ReadOptional<double>(),
            Given = reader.ReadBoolean() ? reader.ReadEach(Bounds) : null,
        };

        (double, double)? Bounds() => reader.ReadNumber() is { } lower ? (lower, reader.ReadDouble()) : null;
    }
}
