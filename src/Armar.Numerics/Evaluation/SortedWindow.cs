using System.Runtime.InteropServices;

namespace Armar.Numerics.Evaluation;

/// <summary>The finite values in a moving stretch of a series, kept in rising order.</summary>
internal sealed class SortedWindow(double[] values)
{
    private readonly List<double> _sorted = [];
    private int _first;
    private int _end;

    /// <summary>The values from one place up to another, without it. They hold until the next call.</summary>
    public ReadOnlySpan<double> Between(int first, int end)
    {
        if (first < _first || end < _end || first > _end)
        {
            _sorted.Clear();
            _first = _end = first;
        }

        for (; _first < first; _first++)
        {
            if (double.IsFinite(values[_first]))
                _sorted.RemoveAt(_sorted.BinarySearch(values[_first]));
        }

        for (; _end < end; _end++)
        {
            if (!double.IsFinite(values[_end]))
                continue;
            int at = _sorted.BinarySearch(values[_end]);
            _sorted.Insert(at < 0 ? ~at : at, values[_end]);
        }

        return CollectionsMarshal.AsSpan(_sorted);
    }
}
