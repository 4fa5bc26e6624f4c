namespace Armar.Studies.Panels;

/// <summary>A series' levels in one release of real-time data.</summary>
/// <param name="Date">When it came out: by its name, or else at the end of the latest period that it has.</param>
/// <param name="Levels">By the rows of the series' timeline.</param>
internal sealed record Vintage(DateTime Date, Observations Levels)
{
    /// <summary>The transform code that the release gives, if any.</summary>
    public int? Code { get; init; }

    /// <summary>Its last row, if it is the first release to end there. A backtest uses it at that origin.</summary>
    public int? Origin { get; init; }
}

/// <summary>A time series, with its calendar and its releases.</summary>
/// <param name="Name">The name as the file spells it, trimmed.</param>
/// <param name="Timeline">The dates of its rows.</param>
/// <param name="Levels">Its untransformed values, as last published.</param>
/// <param name="Code">The transform code (1 to 7) that the file gives, if any.</param>
internal sealed record Series(string Name, Timeline Timeline, Observations Levels, int? Code)
{
    /// <summary>What the file or a side table says the series is; empty if nothing does. No result uses it.</summary>
    public string Description { get; init; } = "";

    /// <summary>What the file has in place of a transform code, if that is none of FRED's.</summary>
    public string? UnknownCode { get; init; }

    /// <summary>Oldest first. Empty for a series that has just one release.</summary>
    public IReadOnlyList<Vintage> Vintages { get; init; } = [];

    /// <summary>Whether its vintages are dated by their names, which may be long after their last periods.</summary>
    public bool HasNamedDates { get; init; }

    /// <summary>Whether its dates or its releases are other than the panel's.</summary>
    public bool IsApart { get; init; }

    /// <summary>
    /// Whether a study stores its dates and vintages with it, and not with the panel. Released run ids depend on that.
    /// </summary>
    public bool IsStoredWithDates { get; init; }

    /// <summary>Its levels in the release that a nowcast is compared with.</summary>
    public Observations? Earlier { get; init; }

    /// <summary>The month of that release, as a nowcast counts months; zero unless its name dates it.</summary>
    public int EarlierMonth { get; init; }

    /// <summary>The same series at a finer frequency, which tells of the row that has begun.</summary>
    public Series? Finer { get; init; }

    /// <summary>The end of the latest period that has a value; null if none has.</summary>
    public DateTime? Through => Levels.IsEmpty ? null : Timeline.End(Levels.Last);

    /// <summary>The vintages that serve a backtest's origins, in the order of those.</summary>
    public Vintage[] AtOrigins => [.. Vintages.Where(one => one.Origin is not null).OrderBy(one => one.Origin)];

    /// <summary>Its levels as a backtest last sees them, without any revisions that came between origins.</summary>
    public Observations AtLastOrigin =>
        AtOrigins is [.., var last] all ? (Array.FindLast(all, one => !one.Levels.IsEmpty) ?? last).Levels : Levels;

    /// <summary>A level for each of its dates; NaN where missing.</summary>
    public double[] Dense() => Levels.Window(0, Timeline.Length - 1);

    /// <summary>Its latest release that had come out by a moment; null if none had.</summary>
    public Observations? ReleasedBy(DateTime moment) =>
        Vintages.Count == 0 ? Levels : Vintages.LastOrDefault(vintage => vintage.Date <= moment)?.Levels;

    /// <summary>Its levels by the rows of another timeline of the same frequency.</summary>
    public Observations LevelsOn(Timeline other) =>
        other.Starts.AsSpan().StartsWith(Timeline.Starts.AsSpan(0, Levels.Last + 1))
            ? Levels
            : Observations.Of(
                Array.ConvertAll(other.Starts, start =>
                    Array.BinarySearch(Timeline.Starts, start) is >= 0 and int row ? Levels[row] : double.NaN
                )
            );

    /// <summary>The same series with one code in every release.</summary>
    public Series WithCode(int code) =>
        this with
        {
            Code = code,
            Vintages = [.. Vintages.Select(vintage => vintage with { Code = code })],
        };
}
