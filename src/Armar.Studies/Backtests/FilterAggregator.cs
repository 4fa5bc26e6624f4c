using System.Runtime.CompilerServices;
using Armar.Studies.Core;

namespace Armar.Studies.Backtests;

internal readonly record struct FilterRow(int Origin, int Series, int P, int Q, double LogLikelihood, int Window);

/// <summary>Gathers the ARMA filters that were fitted in each window.</summary>
internal sealed class FilterAggregator(SpillStore store)
{
    private readonly List<Func<FilterRow[]>> _byWindow = [];
    private readonly HashSet<int> _lengthsSeen = [];
    private int _origin = -1;

    public IEnumerable<FilterRow> Rows => _byWindow.SelectMany(read => read());

    public void Add(OriginResult stored)
    {
        if (stored.Origin != _origin)
            _lengthsSeen.Clear();
        _origin = stored.Origin;
        foreach (StoredWindow window in stored.Windows)
        {
            // Every block of an origin's targets reports the same filters.
            if (!_lengthsSeen.Add(window.Length) || window.Filters.Count == 0)
                continue;
            var rows = new FilterRow[window.Filters.Count];
            for (int k = 0; k < rows.Length; k++)
            {
                StoredFilter filter = window.Filters[k];
                rows[k] = new(_origin, filter.Series, filter.P, filter.Q, filter.LogLikelihood, window.Length);
            }

            long bytes = rows.Length * Unsafe.SizeOf<FilterRow>();
            _byWindow.Add(store.Keep(rows, bytes, SpillParts.WriteArray, SpillParts.ReadArray<FilterRow>));
        }
    }
}
