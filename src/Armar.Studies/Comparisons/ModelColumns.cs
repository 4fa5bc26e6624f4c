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

    /// <summary>The columns of its deciles, negative where it has none. The point stands in for a missing median.</summary>
    public int[] Deciles =>
        field ??= Array.ConvertAll(PinballLoss.Deciles, decile =>
            decile == 0.5 ? Quantiles.GetValueOrDefault(decile, Point) : ColumnAt(decile)
        );

    /// <summary>The models among some headings. A bound or a quantile that names no model is taken for none.</summary>
    public static ModelColumns[] Among(IEnumerable<(int Column, string Heading)> headings)
    {
        List<(int Column, string Model, double Probability)> quantiles = [];
        List<ModelColumns> models = [];
        foreach ((int column, string heading) in headings)
        {
            if (BoundHeading.Parse(heading) is { Level: { } level } bound)
                quantiles.Add((column, bound.Model, bound.IsUpper ? 1 - Lower(level) : Lower(level)));
            else if (QuantileHeading.Parse(heading) is { } quantile)
                quantiles.Add((column, quantile.Model, quantile.Probability));
            else
                models.Add(new ModelColumns(heading, column, []));
        }

        foreach ((int column, string model, double probability) in quantiles)
            models.Find(one => one.Name == model)?.Quantiles.TryAdd(Math.Round(probability, Digits), column);
        return [.. models];
    }

    private static double Lower(double level) => (100 - level) / 200;

    private int ColumnAt(double probability) => Quantiles.GetValueOrDefault(Math.Round(probability, Digits), -1);
}
