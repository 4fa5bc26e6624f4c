using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;
using Armar.Numerics.Processes;

namespace Armar.Numerics.Forests;

/// <summary>
/// Grows one regression tree after another. The points to forecast from go down each as it grows, so none is kept.
/// </summary>
internal sealed class TreeGrower(Matrix x, double[] response, Matrix points, ForestOptions options, RandomStream random)
{
    private readonly int[] _timesDrawn = new int[x.Rows];
    private readonly int[] _rows = new int[x.Rows];
    private readonly int[] _points = [.. Enumerable.Range(0, points.Rows)];
    private readonly int[] _columns = [.. Enumerable.Range(0, x.Columns)];
    private readonly SplitSearch _search = new(x, response, options.LeafSize);

    /// <summary>The nodes still to be split, as their parts of the rows and of the points.</summary>
    private readonly Stack<(ArraySegment<int> Rows, ArraySegment<int> Points)> _open = [];

    /// <summary>Adds a tree's forecasts and importances to the sums.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Grow(ForestFit sums)
    {
        _open.Push((DrawRows(), _points));
        while (_open.TryPop(out var node))
        {
            Cancellation.Check();
            (int count, double mean) = Moments(node.Rows);
            bool isSmall = count <= options.NodeSize || count < 2 * options.LeafSize;
            Split? found = isSmall ? null : _search.Find(node.Rows, _timesDrawn, DrawColumns());
            if (found is not var (column, threshold))
            {
                foreach (int point in node.Points.AsSpan())
                    sums.Forecasts[point] += mean;
                continue;
            }

            int rowsBelow = Partition(node.Rows, x, column, threshold);
            int pointsBelow = Partition(node.Points, points, column, threshold);
            _open.Push((node.Rows[rowsBelow..], node.Points[pointsBelow..]));
            _open.Push((node.Rows[..rowsBelow], node.Points[..pointsBelow]));

            (int countBelow, double meanBelow) = Moments(node.Rows[..rowsBelow]);
            double shift = meanBelow - mean;
            sums.Importances[column] += shift * shift * countBelow * count / (count - countBelow);
        }
    }

    /// <summary>Moves the rows at or below a threshold to the front, and counts them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Partition(Span<int> rows, Matrix values, int column, double threshold)
    {
        int below = 0;
        for (int i = 0; i < rows.Length; i++)
        {
            int row = rows[i];
            (rows[i], rows[below]) = (rows[below], row);
            below += values[row, column] <= threshold ? 1 : 0;
        }

        return below;
    }

    /// <summary>The distinct rows of a new sample.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ArraySegment<int> DrawRows()
    {
        Array.Clear(_timesDrawn);
        for (int i = 0; i < x.Rows; i++)
            _timesDrawn[options.Bootstraps ? random.Index(x.Rows) : i]++;
        int distinct = 0;
        for (int row = 0; row < x.Rows; row++)
        {
            if (_timesDrawn[row] > 0)
                _rows[distinct++] = row;
        }

        return new ArraySegment<int>(_rows, 0, distinct);
    }

    /// <summary>Without replacement and in random order, so that ties favour no column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<int> DrawColumns()
    {
        // The small addition keeps a share such as 0.29 of 100 from rounding down to 28.
        int count = Math.Min(x.Columns, Math.Max(1, (int)((options.SplitShare * x.Columns) + 1e-9)));
        for (int i = 0; i < count; i++)
        {
            int other = i + random.Index(x.Columns - i);
            (_columns[i], _columns[other]) = (_columns[other], _columns[i]);
        }

        return _columns.AsSpan(0, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Count, double Mean) Moments(ReadOnlySpan<int> rows)
    {
        int count = 0;
        double sum = 0;
        foreach (int row in rows)
        {
            count += _timesDrawn[row];
            sum += _timesDrawn[row] * response[row];
        }

        return (count, sum / count);
    }
}
