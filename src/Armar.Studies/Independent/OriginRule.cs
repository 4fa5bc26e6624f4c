using Armar.Studies.Core;
using Armar.Studies.Origins.Keys;
using Armar.Studies.Panels;

namespace Armar.Studies.Independent;

/// <summary>Chooses each series' origins among its own dates.</summary>
internal sealed class OriginRule
{
    private const int UsualCount = 3;

    private readonly int[] _horizons;
    private readonly bool _isLive;
    private readonly DateRange? _from;
    private readonly DateRange? _until;
    private readonly int _step;

    /// <exception cref="InputException">A date cannot be read.</exception>
    public OriginRule(SettingTable table, int[] horizons, bool isLive, bool isUndated)
    {
        _horizons = horizons;
        _isLive = isLive;
        _from = Range(DesignKeys.FirstOrigin, "{0}..");
        _until = Range(isLive ? DesignKeys.Origin : DesignKeys.LastOrigin, "..{0}");
        _step = table.Read(DesignKeys.OriginStep);
        Count = isLive ? null : table.Read(IndependentKeys.LastOrigins) ?? (_from is null ? UsualCount : null);
        if (_from?.From >= _until?.Until)
            throw table.Error(DesignKeys.LastOrigin, "this is before the first origin.");

        DateRange? Range(SettingKey<string?> key, string form) =>
            table.Read(key) is not { } typed
                ? null
                : DateRange.Parse(form.Replace("{0}", typed, StringComparison.Ordinal), isUndated)
                    ?? throw table.Error(
                        key,
                        $"'{typed}' is not {(isUndated ? "a period's number" : "a date such as 2020-03")}."
                    );
    }

    /// <summary>How many of the latest are taken; null for all from the first.</summary>
    public int? Count { get; }

    public string Words =>
        string.Join(
            ", ",
            new[]
            {
                _isLive ? "each series' latest value"
                : Count is { } count ? $"each series' last {count:N0} with all their outcomes"
                : null,
                _from?.Label,
                _until?.Label,
                _step > 1 ? $"{_step} periods apart" : null,
            }.OfType<string>()
        );

    /// <summary>The most that a series of some length can have.</summary>
    public int Most(int length) => _isLive ? 1 : Math.Min(Count ?? length, (length / _step) + 1);

    /// <summary>In rising order; none if the series has no value, or in a backtest no outcome.</summary>
    /// <param name="values">The series, with NaN where it has no value.</param>
    /// <param name="dates">Those of its rows.</param>
    public int[] Of(double[] values, Timeline dates)
    {
        int first = values.AsSpan().IndexOfAnyExcept(double.NaN);
        int last = values.AsSpan().LastIndexOfAnyExcept(double.NaN);
        if (first < 0)
            return [];
        while (last >= first && _until?.Covers(dates, last) == false)
            last--;
        while (first <= last && _from?.Covers(dates, first) == false)
            first++;

        if (_isLive)
            return last < first ? [] : [values.AsSpan(0, last + 1).LastIndexOfAnyExcept(double.NaN)];
        return Count is { } count ? Latest(values, first, last, count) : [.. WithSomeOutcome(values, first, last)];
    }

    /// <summary>A series with no such origin has those with the most outcomes, so that it is not lost.</summary>
    private int[] Latest(double[] values, int first, int last, int count)
    {
        List<int> origins = [];
        for (int row = last; row >= first && origins.Count < count; )
        {
            bool isComplete = Outcomes(values, row) == _horizons.Length;
            if (isComplete)
                origins.Add(row);
            row -= isComplete ? _step : 1;
        }

        if (origins.Count == 0)
        {
            origins.AddRange(
                WithSomeOutcome(values, first, last)
                    .Reverse()
                    .OrderByDescending(row => Outcomes(values, row))
                    .Take(count)
            );
        }

        origins.Sort();
        return [.. origins];
    }

    private IEnumerable<int> WithSomeOutcome(double[] values, int first, int last)
    {
        for (int row = first; row <= last; row += _step)
        {
            if (Outcomes(values, row) > 0)
                yield return row;
        }
    }

    private int Outcomes(double[] values, int origin)
    {
        int count = 0;
        foreach (int horizon in _horizons)
            count += origin + horizon < values.Length && !double.IsNaN(values[origin + horizon]) ? 1 : 0;
        return count;
    }
}
