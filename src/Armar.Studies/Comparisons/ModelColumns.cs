using Armar.Studies.Evaluation;

namespace Armar.Studies.Comparisons;

/// <summary>Where a wide table of forecasts has one model's points, bounds and quantiles.</summary>
/// <param name="Name">The heading of its points.</param>
/// <param name="Point">Their column.</param>
/// <param name="Quantiles">The column at each probability, whether it is headed as a quantile or as a bound.</param>
internal sealed record ModelColumns(string Name, int Point, Dictionary<double, int> Quantiles)
{
    private const int Digits = 9;

    /// <summary>The columns of its intervals' ends, by their level in percent.</summary>
    public Dictionary<int, (int Lower, int Upper)> Intervals =>
        field ??= Enumerable
            .Range(1, 99)
            .Select(level => (level, ends: (Lower: ColumnAt(Lower(level)), Upper: ColumnAt(1 - Lower(level)))))
            .Where(interval => interval.ends is (>= 0, >= 0))
            .ToDictionary();

    /// <summary>Its deciles' columns, negative where it has none. The point stands in for a missing median.</summary>
    public int[] Deciles =>
        field ??= Array.ConvertAll(PinballLoss.Deciles, decile =>
            decile == 0.5 ? Quantiles.GetValueOrDefault(decile, Point) : ColumnAt(decile)
        );

    /// <param name="sorted">A model as it was found in some rows of the table.</param>
    /// <param name="columns">The numbers of those rows, by column.</param>
    public static ModelColumns Of(ForecastColumn sorted, double[][] columns)
    {
        var model = new ModelColumns(sorted.Heading, sorted.Place, []);
        foreach (GivenBounds bounds in sorted.Bounds)
            model.AddInterval(bounds.Level, Array.IndexOf(columns, bounds.Lower), Array.IndexOf(columns, bounds.Upper));
        foreach ((double probability, int column) in sorted.QuantilePlaces)
            model.Add(probability, column);
        return model;
    }

    public void AddInterval(double level, int lower, int upper)
    {
        Add(Lower(level), lower);
        Add(1 - Lower(level), upper);
    }

    private void Add(double probability, int column)
    {
        if (column >= 0)
            Quantiles.TryAdd(Math.Round(probability, Digits), column);
    }

    private static double Lower(double level) => (100 - level) / 200;

    private int ColumnAt(double probability) => Quantiles.GetValueOrDefault(Math.Round(probability, Digits), -1);
}
