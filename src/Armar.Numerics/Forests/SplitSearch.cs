using System.Numerics;
using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Forests;

/// <summary>Rows whose value in a column is at most the threshold go one way, and the rest the other.</summary>
internal readonly record struct Split(int Column, double Threshold);

/// <summary>
/// Finds the split of a node that lowers its sum of squares most, with one column in each vector lane.
/// <para>
/// All that the search needs of a row is packed into one double, its key. From the top, the 52 bits of the fraction
/// hold its rank in the column (20), the times that it was drawn (6), and its outcome's place in the node's range
/// (26). Sorting keys so sorts rows by the column with no branch and no look-up. Sums of such short numbers are
/// exact, so columns that part the rows alike tie, and the first drawn wins at any vector width.
/// </para>
/// </summary>
internal sealed unsafe class SplitSearch(Matrix x, double[] response, int leafSize)
{
    private const int Width = SortingNetwork.Width;
    private const int OutcomeBits = 26;
    private const int RankShift = 32;

    /// <summary>The upper half of the double 2²⁰, to which a rank is added.</summary>
    private const int RankZero = 0x41300000;

    /// <summary>What a key's value gains from its lowest bit, and from one more draw of its row.</summary>
    private const double OutcomeUnit = 1.0 / (1L << RankShift);
    private const double DrawUnit = OutcomeUnit * (1 << OutcomeBits);

    /// <summary>The upper half of every row's key for every column, row by row.</summary>
    private readonly int[] _ranks = Ranks(x);

    /// <summary>The lower half of the key of each of the node's rows.</summary>
    private readonly uint[] _payloads = new uint[x.Rows];

    /// <summary>Null if the outcomes are all alike, or no split leaves enough rows on both sides.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Split? Find(ReadOnlySpan<int> rows, int[] timesDrawn, ReadOnlySpan<int> columns)
    {
        if (Pack(rows, timesDrawn) is not var (count, sum))
            return null;

        using var scratch = Scratch.Open();
        double* keys = (double*)Unsafe.AsPointer(ref scratch.UnclearedMatrix(rows.Length, Width)[0, 0]);
        SortingNetwork network = SortingNetwork.For(rows.Length);
        (double Gain, int Column, double Key) best = (0, -1, 0);
        for (int first = 0; first < columns.Length; first += Width)
        {
            ReadOnlySpan<int> group = columns[first..Math.Min(first + Width, columns.Length)];
            WriteKeys(rows, group, (long*)keys);
            network.Sort(ref *keys);
            for (int start = 0; start < group.Length; start += Vector<double>.Count)
            {
                (Vector<double> gains, Vector<double> lastBelow) = Scan(keys + start, rows.Length, count, sum);
                for (int lane = 0; lane < Math.Min(Vector<double>.Count, group.Length - start); lane++)
                {
                    if (gains[lane] > best.Gain)
                        best = (gains[lane], group[start + lane], lastBelow[lane]);
                }
            }
        }

        return best.Column < 0 ? null : new Split(best.Column, Threshold(rows, best.Column, best.Key));
    }

    /// <summary>Equal values share a rank.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] Ranks(Matrix x)
    {
        int[] ranks = new int[checked(x.Rows * x.Columns)];
        int[] rows = [.. Enumerable.Range(0, x.Rows)];
        int[] order = new int[x.Rows];
        double[] values = new double[x.Rows];
        for (int j = 0; j < x.Columns; j++)
        {
            x.CopyColumn(j, values);
            rows.CopyTo(order, 0);
            Array.Sort(values, order);
            for (int i = 0, rank = RankZero; i < order.Length; i++)
            {
                rank += i > 0 && values[i] > values[i - 1] ? 1 : 0;
                ranks[(order[i] * x.Columns) + j] = rank;
            }
        }

        return ranks;
    }

    /// <summary>
    /// Writes the payloads, and gives the node's count and sum in the keys' units; null if it is pure.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Count, double Sum)? Pack(ReadOnlySpan<int> rows, int[] timesDrawn)
    {
        double least = double.PositiveInfinity;
        double most = double.NegativeInfinity;
        foreach (int row in rows)
            (least, most) = (Math.Min(least, response[row]), Math.Max(most, response[row]));
        double scale = ((1 << OutcomeBits) - 1) / (most - least);
        if (!double.IsFinite(scale))
            return null;

        long count = 0;
        long sum = 0;
        for (int i = 0; i < rows.Length; i++)
        {
            int times = timesDrawn[rows[i]];
            uint outcome = (uint)((response[rows[i]] - least) * scale);
            _payloads[i] = ((uint)times << OutcomeBits) | outcome;
            count += times;
            sum += times * outcome;
        }

        return (count * DrawUnit, sum * DrawUnit * OutcomeUnit);
    }

    /// <summary>A short group repeats its last column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteKeys(ReadOnlySpan<int> rows, ReadOnlySpan<int> group, long* keys)
    {
        int columns = x.Columns;
        fixed (int* ranks = _ranks)
        fixed (uint* payloads = _payloads)
        {
            for (int lane = 0; lane < Width; lane += 4)
            {
                int* a = ranks + group[Math.Min(lane, group.Length - 1)];
                int* b = ranks + group[Math.Min(lane + 1, group.Length - 1)];
                int* c = ranks + group[Math.Min(lane + 2, group.Length - 1)];
                int* d = ranks + group[Math.Min(lane + 3, group.Length - 1)];
                long* key = keys + lane;
                for (int i = 0; i < rows.Length; i++, key += Width)
                {
                    nint row = rows[i] * columns;
                    long payload = payloads[i];
                    key[0] = ((long)a[row] << RankShift) | payload;
                    key[1] = ((long)b[row] << RankShift) | payload;
                    key[2] = ((long)c[row] << RankShift) | payload;
                    key[3] = ((long)d[row] << RankShift) | payload;
                }
            }
        }
    }

    /// <summary>
    /// Each lane's best gain, and the rank below that split. With n rows that sum to S, and m below that sum to s,
    /// a split lowers the sum of squares in proportion to (ns − mS)² / m(n − m).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (Vector<double> Gains, Vector<double> LastBelow) Scan(double* keys, int rows, double count, double sum)
    {
        Vector<double> rankMask = Vector.AsVectorDouble(Vector.Create(-1L << RankShift));
        Vector<double> rankAndDrawsMask = Vector.AsVectorDouble(Vector.Create(-1L << OutcomeBits));
        var smallestLeaf = Vector.Create(leafSize * DrawUnit);
        var countAll = Vector.Create(count);
        var sumAll = Vector.Create(sum);
        Vector<double> countBelow = Vector<double>.Zero;
        Vector<double> sumBelow = Vector<double>.Zero;
        Vector<double> bestGain = Vector<double>.Zero;
        Vector<double> bestRank = Vector<double>.Zero;
        for (int i = 0; i + 1 < rows; i++, keys += Width)
        {
            Vector<double> key = Vector.Load(keys);
            Vector<double> rank = key & rankMask;
            Vector<double> rankAndDraws = key & rankAndDrawsMask;
            Vector<double> draws = rankAndDraws - rank;
            countBelow += draws;
            sumBelow += draws * (key - rankAndDraws);

            Vector<double> countAbove = countAll - countBelow;
            Vector<double> contrast = (countAll * sumBelow) - (countBelow * sumAll);
            Vector<long> isAllowed =
                Vector.GreaterThan(Vector.Load(keys + Width) & rankMask, rank)
                & Vector.GreaterThanOrEqual(Vector.MinNative(countBelow, countAbove), smallestLeaf);
            Vector<double> gain = (contrast * contrast / (countBelow * countAbove)) & Vector.AsVectorDouble(isAllowed);
            bestRank = Vector.ConditionalSelect(Vector.GreaterThan(gain, bestGain), rank, bestRank);
            bestGain = Vector.MaxNative(bestGain, gain);
        }

        return (bestGain, bestRank);
    }

    /// <summary>Midway between the node's values on either side of the split.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Threshold(ReadOnlySpan<int> rows, int column, double lastKeyBelow)
    {
        int lastRank = (int)(BitConverter.DoubleToInt64Bits(lastKeyBelow) >> RankShift);
        double below = double.NegativeInfinity;
        double above = double.PositiveInfinity;
        foreach (int row in rows)
        {
            if (_ranks[(row * x.Columns) + column] <= lastRank)
                below = Math.Max(below, x[row, column]);
            else
                above = Math.Min(above, x[row, column]);
        }

        // Between neighbouring doubles the middle can round up to the value above.
        double middle = (below / 2) + (above / 2);
        return middle >= below && middle < above ? middle : below;
    }
}
