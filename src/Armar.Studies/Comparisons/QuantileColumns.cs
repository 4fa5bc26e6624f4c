using Armar.Studies.Core;
using Armar.Studies.Origins.Results;
using Armar.Studies.Panels.Reading;

namespace Armar.Studies.Comparisons;

/// <summary>Finds a table's columns of quantiles, and gives them to the forecasts that they belong to.</summary>
internal sealed class QuantileColumns
{
    /// <summary>Quantiles that were fitted one by one may cross, but the outermost seldom do.</summary>
    private const double LeastShareInOrder = 0.9;

    private readonly OrderedDictionary<int, ForecastColumn> _columns;

    /// <param name="columns">The columns of numbers, by their place. Those that are no method are removed.</param>
    public QuantileColumns(OrderedDictionary<int, ForecastColumn> columns)
    {
        _columns = columns;
        Quantile[] headed =
        [
            .. from column in columns
            let heading = QuantileHeading.Parse(column.Value.Heading)
            where heading is not null
            orderby heading.Probability
            select new Quantile(column.Key, heading, column.Value),
        ];
        ForecastColumn[] models =
        [
            .. from column in columns.Values
            where QuantileHeading.Parse(column.Heading) is null && BoundHeading.Parse(column.Heading) is null
            select column,
        ];
        foreach (IGrouping<string, Quantile> alike in headed.GroupBy(one => one.Heading.Model))
            Attach([.. alike], models);
    }

    /// <summary>The columns that were taken for some forecasts' quantiles.</summary>
    public List<int> Used { get; } = [];

    public List<string> Notes { get; } = [];

    public List<string> Repairs { get; } = [];

    /// <summary>Adds the central intervals that pairs of quantiles make, at the levels that have no bounds.</summary>
    public static void AddIntervals(ForecastColumn column)
    {
        foreach ((double probability, double[] lower) in column.Quantiles.Where(one => one.Key < 0.5))
        {
            double level = TrackQuantiles.LevelOf(probability);
            double[]? upper = column
                .Quantiles.FirstOrDefault(one => one.Key > 0.5 && TrackQuantiles.LevelOf(one.Key) == level)
                .Value;
            if (upper is not null && !column.Bounds.Exists(bounds => bounds.Level == level))
                column.Bounds.Add(new GivenBounds(level, lower, upper));
        }
    }

    /// <summary>Methods may be named by a penalty, so the columns must also lie as quantiles do.</summary>
    private static bool AreQuantiles(Quantile[] alike)
    {
        (Quantile lowest, Quantile highest) = (alike[0], alike[^1]);
        if (lowest.Heading is not { Probability: > 0 and < 0.5 } || highest.Heading.Probability is <= 0.5 or >= 1)
            return false;
        double[] widths = [.. highest.Column.Values.Zip(lowest.Column.Values, (upper, lower) => upper - lower)];
        return widths.Count(width => width >= 0) >= LeastShareInOrder * widths.Count(double.IsFinite);
    }

    /// <summary>Puts each row's quantiles in rising order, and counts the rows that were not.</summary>
    private static int Rearrange(IList<double[]> quantiles)
    {
        int crossed = 0;
        for (int position = 0; position < quantiles[0].Length; position++)
        {
            double[][] filled = [.. quantiles.Where(values => !double.IsNaN(values[position]))];
            double[] given = Array.ConvertAll(filled, values => values[position]);
            double[] sorted = [.. given.Order()];
            crossed += sorted.SequenceEqual(given) ? 0 : 1;
            foreach ((double[] values, double value) in filled.Zip(sorted))
                values[position] = value;
        }

        return crossed;
    }

    /// <summary>With no point forecasts beside the quantiles, the median is the forecast.</summary>
    private static ForecastColumn? Owner(Quantile[] alike, ForecastColumn[] models)
    {
        string name = alike[0].Heading.Model;
        ForecastColumn? median = Array.Find(alike, one => one.Heading.Probability == 0.5)?.Column;
        if (name.Length > 0)
            return Array.Find(models, model => ColumnSorter.IsNamed(model, name, models)) ?? median;
        if (models.Length <= 1)
            return models.FirstOrDefault() ?? median;
        ForecastColumn[] inside = Array.FindAll(models, model =>
            ColumnSorter.Brackets(alike[0].Column.Values, model.Values, alike[^1].Column.Values)
        );
        return inside is [var only] ? only : null;
    }

    /// <param name="alike">The columns whose headings name one model, or none, by rising probability.</param>
    /// <param name="models">The columns of point forecasts.</param>
    private void Attach(Quantile[] alike, ForecastColumn[] models)
    {
        string name = alike[0].Heading.Model;
        bool isMedianAlone = name.Length > 0 && alike is [{ Heading.MayBeMethod: true }];
        if (name.Length == 0 && !AreQuantiles(alike))
            return;
        ForecastColumn? owner = isMedianAlone || AreQuantiles(alike) ? Owner(alike, models) : null;

        // A model's named median is a point forecast in its own right.
        foreach (Quantile one in alike.Where(one => name.Length == 0 || !one.Heading.MayBeMethod))
        {
            if (!ReferenceEquals(one.Column, owner))
                _columns.Remove(one.Place);
        }

        if (owner is null)
            return;
        if (name.Length > 0 && !models.Contains(owner))
            owner.Model = name;
        foreach (Quantile one in alike.Where(one => owner.Quantiles.TryAdd(one.Heading.Probability, one.Copy())))
        {
            Used.Add(one.Place);
            owner.QuantilePlaces[one.Heading.Probability] = one.Place;
        }

        string quoted = ReadingNotes.Quote(owner.Heading);
        if (name.Length == 0)
        {
            string headings = ReadingNotes.List([.. alike.Select(one => ReadingNotes.Quote(one.Column.Heading))]);
            Notes.Add($"Taken for quantiles of {quoted}, and not for methods: {headings}.");
        }
        if (Rearrange(owner.Quantiles.Values) is > 0 and int crossed)
            Repairs.Add($"The quantiles of {quoted} cross in {Figures.Count(crossed, "row")}, and were put in order.");
    }

    private sealed record Quantile(int Place, QuantileHeading Heading, ForecastColumn Column)
    {
        /// <summary>A median may be a point forecast too, which sorting the quantiles must not change.</summary>
        public double[] Copy() => [.. Column.Values];
    }
}
