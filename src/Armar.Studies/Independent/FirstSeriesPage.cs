using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Evaluation.Across;

namespace Armar.Studies.Independent;

/// <summary>What is shown of a forecast of independent series: the first few, by the first method.</summary>
/// <param name="design">The study.</param>
/// <param name="block">The first that has any forecast.</param>
internal sealed class FirstSeriesPage(IndependentDesign design, BlockRows block)
{
    private const int SeriesListed = 8;

    private readonly int _method = Array.IndexOf(design.Methods, design.Asked[0]);

    public Exhibit Exhibit()
    {
        int[] horizons = [.. new[] { 0, block.Horizons - 1 }.Distinct()];
        IEnumerable<Entry[]> rows =
            from origin in Enumerable.Range(0, Math.Min(SeriesListed, block.Names.Length))
            let forecasts = horizons.Select(horizon => new BlockForecast(block, origin, horizon, _method))
            select (Entry[])[block.Names[origin], .. forecasts.SelectMany(Cells)];
        return new Exhibit(
            $"The first series, by {design.Asked[0].Name}",
            ["series", .. horizons.SelectMany(_ => new[] { "date", "forecast", $"{design.Levels[0]}% interval" })],
            [.. rows]
        )
        {
            Name = "first-series",
        };
    }

    public Page Page(SeriesCounts counts, string file)
    {
        string methods = Figures.Some(Array.ConvertAll(design.Asked, method => method.Name));
        string answer =
            $"{file} has the forecasts of {SeriesTally.Series(counts.Series)} by {methods}, up to "
            + $"{Figures.Count(design.Horizons[^1], "period")} after each one's latest value.{counts.Ends}";
        return new Page([answer], [new Section("The first series", [Exhibit(), .. block.Stored.Drawn.Select(Fan)])]);
    }

    private static Entry[] Cells(BlockForecast forecast)
    {
        (double lower, double upper) = forecast.Interval(0);
        return
        [
            forecast.Date,
            Figures.Significant(forecast.Point),
            $"{Figures.Significant(lower)} to {Figures.Significant(upper)}",
        ];
    }

    /// <summary>Rows are counted from the origin.</summary>
    private LineChart Fan(StoredTail history, int origin)
    {
        BlockForecast[] forecasts =
        [
            .. Enumerable.Range(0, block.Horizons).Select(k => new BlockForecast(block, origin, k, _method)),
        ];
        int first = 1 - history.Values.Count;
        LineChart fan = LineChart.Fan(
            block.Names[origin],
            null,
            [.. history.Values.Select((value, t) => (first + t, value))],
            Array.ConvertAll(forecasts, forecast => new FanPoint(
                design.Horizons[forecast.Horizon],
                forecast.Point,
                level => forecast.Interval(Array.IndexOf(design.Levels, level))
            )),
            design.Levels
        );
        (double X, string Label)[] ticks =
        [
            (first, history.FirstDate),
            (0, forecasts[0].OriginDate),
            (design.Horizons[^1], forecasts[^1].Date),
        ];
        return fan with { Name = $"series-{origin + 1}", Ticks = [.. ticks.Distinct()] };
    }
}
