using System.Runtime.CompilerServices;

namespace Armar.Numerics.Evaluation;

/// <summary>The finite values in a moving stretch of a series, kept in rising order.</summary>
internal sealed class SortedWindow(double[] values)
{
    private readonly double[] _sorted = new double[values.Length];
    private int _count;
    private int _first;
    private int _end;

    /// <summary>The values from one place up to another, without it. They hold until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<double> Between(int first, int end)
    {
        if (first < _first || end < _end || first > _end)
        {
            _count = 0;
            _first = _end = first;
        }

        for (; _first < first; _first++)
        {
            if (!double.IsFinite(values[_first]))
                continue;
            int at = CountBelow(values[_first]);
            Array.Copy(_sorted, at + 1, _sorted, at, --_count - at);
        }

        for (; _end < end; _end++)
        {
            if (!double.IsFinite(values[_end]))
                continue;
            int at = CountBelow(values[_end]);
            Array.Copy(_sorted, at, _sorted, at + 1, _count++ - at);
            _sorted[at] = values[_end];
        }

        return _sorted.AsSpan(0, _count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int CountBelow(double value)
    {
        int low = 0;
        for (int high = _count; low < high; )
        {
            int middle = (low + high) / 2;
            if (_sorted[middle] < value)
                low = middle + 1;
            else
                high = middle;
        }

        return low;
    }
}
