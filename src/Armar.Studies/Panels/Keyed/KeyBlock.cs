using System.Runtime.InteropServices;
using Armar.Studies.Core;
using Google.Protobuf;

namespace Armar.Studies.Panels.Keyed;

/// <summary>Some keys as bytes that depend on their names, dates and numbers, and not on the file.</summary>
internal static class KeyBlock
{
    public const int MostKeys = 256;

    /// <summary>A block has more values than this only if it has one key.</summary>
    public const int MostValues = 1 << 17;

    /// <summary>The most rows that one key may have, with its gaps.</summary>
    public const int MostRows = 10_000_000;

    public static byte[] Store(IReadOnlyList<KeyPanel> keys)
    {
        var block = new StoredKeyBlock { Columns = keys[0].Columns.Length };
        byte[] bytes = GC.AllocateUninitializedArray<byte>(
            keys.Sum(key => key.Dates.Length) * block.Columns * sizeof(double)
        );
        Span<double> values = MemoryMarshal.Cast<byte, double>(bytes.AsSpan());
        Dictionary<Timeline, int> placeOfObject = [];
        Dictionary<StoredDates, int> placeOfDates = [];
        int written = 0;
        foreach (KeyPanel key in keys)
        {
            if (!placeOfObject.TryGetValue(key.Dates, out int place))
            {
                StoredDates dates = Store(key.Dates);
                if (placeOfDates.TryAdd(dates, block.Dates.Count))
                    block.Dates.Add(dates);
                placeOfObject[key.Dates] = place = placeOfDates[dates];
            }

            block.Keys.Add(
                new StoredKey
                {
                    Name = key.Key,
                    Dates = place,
                    Code = key.Code ?? 0,
                }
            );
            foreach (double[] column in key.Columns)
            {
                foreach (double value in column)
                    values[written++] = PanelFormat.Canonical(value);
            }
        }

        block.Values = UnsafeByteOperations.UnsafeWrap(bytes);
        return block.ToByteArray();
    }

    public static KeyPanel[] Parse(byte[] block)
    {
        StoredKeyBlock stored = Parse(StoredKeyBlock.Parser, block);
        ReadOnlySpan<double> values = MemoryMarshal.Cast<byte, double>(stored.Values.Span);

        // The lengths are checked against the bytes before they decide how much memory is taken.
        if (
            stored is { Columns: < 1 } or { Keys.Count: 0 }
            || stored.Keys.Any(key => (uint)key.Dates >= stored.Dates.Count || key.Code is < 0 or > 7)
            || stored.Keys.DistinctBy(key => key.Dates).Count() != stored.Dates.Count
            || stored.Dates.Any(dates => dates.Length < 1)
            || stored.Keys.Sum(key => (double)stored.Dates[key.Dates].Length) * stored.Columns != values.Length
            || HasInfinity(values)
        )
        {
            throw PanelFormat.Damaged();
        }

        Timeline[] timelines = [.. stored.Dates.Select(Load)];
        var keys = new KeyPanel[stored.Keys.Count];
        for (int place = 0; place < keys.Length; place++)
        {
            StoredKey key = stored.Keys[place];
            Timeline dates = timelines[key.Dates];
            double[][] columns = new double[stored.Columns][];
            for (int column = 0; column < columns.Length; column++)
            {
                columns[column] = values[..dates.Length].ToArray();
                values = values[dates.Length..];
            }

            keys[place] = new KeyPanel(key.Name, dates, columns) { Code = key.Code == 0 ? null : key.Code };
        }

        return keys;
    }

    public static T Parse<T>(MessageParser<T> parser, ReadOnlySpan<byte> bytes)
        where T : IMessage<T>
    {
        try
        {
            return parser.ParseFrom(bytes);
        }
        catch (InvalidProtocolBufferException)
        {
            throw PanelFormat.Damaged();
        }
    }

    /// <summary>Business days and irregular dates are all listed. Other rows follow from the first two.</summary>
    public static StoredDates Store(Timeline dates) =>
        new()
        {
            Frequency = (int)dates.Frequency,
            Step = dates.Step,
            Length = dates.Length,
            FirstNumber = dates.FirstNumber,
            Starts = { dates.Starts.Take(FollowFromFirstTwo(dates) ? 2 : dates.Length).Select(start => start.Ticks) },
        };

    public static Timeline Load(StoredDates stored)
    {
        if (
            !Enum.IsDefined((Frequency)stored.Frequency)
            || stored is { Step: < 1 } or { Starts.Count: 0 } or { Length: > MostRows }
            || stored.Length < stored.Starts.Count
            || !PanelFormat.AreRisingDates(stored.Starts)
        )
        {
            throw PanelFormat.Damaged();
        }

        DateTime[] listed = [.. stored.Starts.Select(ticks => new DateTime(ticks))];
        var first = new Timeline((Frequency)stored.Frequency, listed)
        {
            Step = stored.Step,
            FirstNumber = stored.FirstNumber,
        };
        var starts = new DateTime[stored.Length];
        for (int row = 0; row < starts.Length; row++)
            starts[row] = first.Start(row);
        return starts[^1] == DateTime.MaxValue ? throw PanelFormat.Damaged() : first with { Starts = starts };
    }

    private static bool FollowFromFirstTwo(Timeline dates) =>
        dates.Frequency != Frequency.BusinessDaily
        && (dates with { Starts = [.. dates.Starts.Take(2)] }).Start(dates.Length - 1) == dates.Starts[^1]
        && (dates.Length < 2 || (dates with { Starts = dates.Starts[..2] }).PeriodsSkippedBefore(1) == 0);

    private static bool HasInfinity(ReadOnlySpan<double> values)
    {
        long positive = BitConverter.DoubleToInt64Bits(double.PositiveInfinity);
        long negative = BitConverter.DoubleToInt64Bits(double.NegativeInfinity);
        return MemoryMarshal.Cast<double, long>(values).ContainsAny(positive, negative);
    }
}
