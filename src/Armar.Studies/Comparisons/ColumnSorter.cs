using Armar.Studies.Core;
using Armar.Studies.Evaluation;
using Armar.Studies.Origins.Results;
using Armar.Studies.Panels.Reading;
using Armar.Studies.Panels.Reading.Layouts;

namespace Armar.Studies.Comparisons;

/// <summary>The bounds of a column's intervals at one level, in percent.</summary>
internal sealed record GivenBounds(double Level, double[] Lower, double[] Upper);

/// <summary>A column of point forecasts, with its intervals and quantiles.</summary>
internal sealed record ForecastColumn(int Place, string Heading, double[] Values)
{
    /// <summary>What the headings of its bounds call it: M, if it is M-median and there is no column M.</summary>
    public string Model { get; set; } = Heading;

    public List<GivenBounds> Bounds { get; } = [];

    /// <summary>By probability.</summary>
    public SortedList<double, double[]> Quantiles { get; } = [];

    /// <summary>The table's column of each of them.</summary>
    public Dictionary<double, int> QuantilePlaces { get; } = [];

    /// <summary>An interval or two say too little of the deciles, unless the file has quantiles too.</summary>
    public bool HasDistribution =>
        Quantiles.Count > 0
        || PinballLoss
            .Deciles.Select(TrackQuantiles.LevelOf)
            .All(level => level == 0 || Bounds.Exists(one => one.Level == level));
}

/// <summary>Sorts a table's columns of numbers into forecasts, their bounds and quantiles, and the rest.</summary>
internal sealed class ColumnSorter
{
    private const int UsualLevel = 90;

    private readonly string[] _names;
    private readonly bool _isLong;
    private readonly int? _level;
    private readonly OrderedDictionary<int, ForecastColumn> _forecasts = [];

    /// <param name="names">The table's headings.</param>
    /// <param name="isLong">Whether it names the method in each row, and so has one column of forecasts.</param>
    /// <param name="numbers">The values of the columns that may be forecasts or bounds, by their place.</param>
    /// <param name="level">The coverage of the intervals whose headings state none, if it is known.</param>
    public ColumnSorter(string[] names, bool isLong, IEnumerable<(int Column, double[] Values)> numbers, int? level)
    {
        _names = names;
        _isLong = isLong;
        _level = level;
        foreach ((int column, double[] values) in numbers.Where(one => !IsBookkeeping(one.Column, one.Values)))
            _forecasts[column] = new ForecastColumn(column, ForecastFile.Unguarded(names[column]), values);

        var quantiles = new QuantileColumns(_forecasts);
        Used.UnionWith(quantiles.Used);
        Notes.AddRange(quantiles.Notes);
        Repairs = quantiles.Repairs;

        (int Column, BoundHeading Heading)[] bounds =
        [
            .. from column in _forecasts.Keys
            let heading = BoundHeading.Parse(_forecasts[column].Heading)
            where heading is not null
            select (column, heading),
        ];
        Dictionary<int, ForecastColumn> all = new(_forecasts);
        ForecastColumn[] models =
        [
            .. all.ExceptBy(bounds.Select(bound => bound.Column), one => one.Key).Select(one => one.Value),
        ];
        // Bounds whose headings state a level come first, so that unlabelled ones cannot take that level.
        foreach (
            (int lower, BoundHeading heading) in bounds
                .Where(bound => !bound.Heading.IsUpper)
                .OrderBy(bound => bound.Heading.Level is null)
        )
        {
            int at = Array.FindIndex(bounds, bound => bound.Heading == heading with { IsUpper = true });
            if (at >= 0)
                Attach(heading, (lower, all[lower].Values), (bounds[at].Column, all[bounds[at].Column].Values), models);
        }

        // A stray bound is no model, but a model may well be called Upper.
        foreach ((int column, BoundHeading heading) in bounds)
        {
            if (isLong || heading.Level is not null || models.Any(model => IsNamed(model, heading.Model, models)))
            {
                _forecasts.Remove(column);
            }
        }

        // A long table has one column of forecasts, whatever else is headed like a quantile.
        foreach (int column in _forecasts.Keys.Where(column => isLong && IsQuantile(column)).ToArray())
            _forecasts.Remove(column);
        foreach (ForecastColumn column in _forecasts.Values)
            QuantileColumns.AddIntervals(column);
        Used.UnionWith(_forecasts.Keys);

        bool IsQuantile(int column) => QuantileHeading.Parse(names[column]) is not null;
    }

    public ForecastColumn[] Forecasts => [.. _forecasts.Values];

    /// <summary>The columns that are forecasts, bounds or quantiles.</summary>
    public HashSet<int> Used { get; } = [];

    public List<string> Notes { get; } = [];

    /// <summary>Sentences on the numbers that were changed.</summary>
    public List<string> Repairs { get; }

    /// <summary>Letter case counts only where it tells two models apart.</summary>
    public static bool IsNamed(ForecastColumn model, string name, ForecastColumn[] models) =>
        models.Any(one => one.Heading == name)
            ? model.Heading == name
            : NameComparer.AnyCase.Equals(model.Heading, name) || NameComparer.AnyCase.Equals(model.Model, name);

    public static bool Brackets(double[] lower, double[] values, double[] upper) =>
        values.Index().All(value => !(lower[value.Index] > value.Item || value.Item > upper[value.Index]));

    /// <summary>Whether a column is an index or a counter. A model may be called Index too.</summary>
    private bool IsBookkeeping(int column, double[] values)
    {
        string name = _names[column];
        string key = Headings.Key(name);
        if (name.Length == 0 || Publishers.IsPandasIndex(key))
            return true;
        return key == "fold"
            ? Array.TrueForAll(values, double.IsInteger)
            : key.Length > 0 && Headings.IsRowNumber(key) && IsCounter(values);
    }

    /// <summary>A counter numbers groups of rows, or rows that may have been filtered or sorted since.</summary>
    private static bool IsCounter(double[] values)
    {
        if (!Array.TrueForAll(values, value => double.IsInteger(value) && value >= 0))
            return false;
        double[] sorted = [.. values.Order()];
        double[] gaps = [.. sorted.Zip(sorted.Skip(1), (lower, higher) => higher - lower)];
        bool numbersRows = !gaps.Contains(0) && 2 * gaps.Count(gap => gap == 1) >= gaps.Length;
        bool numbersGroups =
            sorted[0] <= 1
            && sorted[^1] > sorted[0]
            && values.Zip(values.Skip(1), (last, next) => next - last is 0 or 1 || next == sorted[0]).All(fits => fits);
        return numbersRows || numbersGroups;
    }

    private void Attach(
        BoundHeading heading,
        (int Column, double[] Values) lower,
        (int Column, double[] Values) upper,
        ForecastColumn[] models
    )
    {
        ForecastColumn[] owners = Array.FindAll(models, model =>
            heading.Model.Length > 0
                ? IsNamed(model, heading.Model, models)
                : _isLong || Brackets(lower.Values, model.Values, upper.Values)
        );
        if (owners.Length > 0)
        {
            _forecasts.Remove(lower.Column);
            _forecasts.Remove(upper.Column);
        }

        if (owners is not [var owner])
            return;
        double level = heading.Level ?? _level ?? Publishers.ProphetCoverage(owner.Heading) ?? UsualLevel;
        string names = string.Join(
            " and ",
            new[] { lower.Column, upper.Column }.Select(column => ReadingNotes.Quote(_names[column]))
        );
        if (owner.Bounds.Exists(other => other.Level == level))
        {
            if (heading.Level is null)
            {
                Notes.Add(
                    $"Other columns hold the {level}% interval. To score {names}, give their coverage as --level."
                );
            }
            return;
        }

        owner.Bounds.Add(new GivenBounds(level, lower.Values, upper.Values));
        Used.UnionWith([lower.Column, upper.Column]);
        if (heading.Level is null && _level is null && Array.Exists(lower.Values, double.IsFinite))
            Notes.Add($"{names} were taken for an interval of {level}% coverage. --level gives another.");
    }
}
