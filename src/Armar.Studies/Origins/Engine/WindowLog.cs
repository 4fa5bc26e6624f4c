using Armar.Numerics.Arma;
using Armar.Studies.Core;

namespace Armar.Studies.Origins.Engine;

/// <summary>The windows that one unit of work used, to report what was done to their series.</summary>
internal sealed class WindowLog
{
    private readonly Dictionary<OriginWindow, Use> _uses = [];

    /// <summary>What was done to the series in any of them.</summary>
    public StoredWindow Treatments =>
        new()
        {
            Filled = { _uses.Values.SelectMany(use => use.Filled).Distinct().Order() },
            Incomplete = { _uses.Keys.SelectMany(window => window.Incomplete).Distinct().Order() },
            Constant = { _uses.Keys.SelectMany(window => window.Constant).Distinct().Order() },
        };

    public void Add(OriginWindow window, TargetWindow target)
    {
        Use use = _uses.GetOrAdd(window, _ => new Use(window, target.Sample.Seasonal));
        use.Filter ??= target.Sample.Filter;
        if (target.IsFilled)
            use.Filled.Add(target.Series);
    }

    /// <summary>One window of each length, the longest first, with its filters if a method used any.</summary>
    /// <param name="earlier">Those of an earlier run with the same filters, which need not be fitted again.</param>
    public IEnumerable<StoredWindow> ByLength(IReadOnlyList<StoredWindow> earlier) =>
        from use in _uses.Values
        orderby use.Window.Length descending, use.Filter is null, use.Seasonal
        group use by use.Window.Length into alike
        select Store(alike.First(), earlier.FirstOrDefault(window => window.Length == alike.Key));

    private static StoredWindow Store(Use use, StoredWindow? earlier) =>
        new()
        {
            Length = use.Window.Length,
            Incomplete = { use.Window.Incomplete },
            Constant = { use.Window.Constant },
            Filled = { use.Filled },
            Filters = { use.Filter is { } filter ? earlier?.Filters ?? use.Window.Filters(filter) : [] },
        };

    private sealed record Use(OriginWindow Window, bool Seasonal)
    {
        public SortedSet<int> Filled { get; } = [.. Window.Filled];

        public ArmaOptions? Filter { get; set; }
    }
}
