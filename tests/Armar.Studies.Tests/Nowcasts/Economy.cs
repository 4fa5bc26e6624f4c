using Armar.Studies.Backtests;
using Armar.Studies.Nowcasts;
using Armar.Studies.Panels;

namespace Armar.Studies.Tests.Nowcasts;

/// <summary>Small panels from January 2000, of a quarterly GDP and series at other frequencies.</summary>
internal static class Economy
{
    public static DateTime Start { get; } = new(2000, 1, 1);

    public static NowcastOptions Options { get; } = new() { Targets = ["GDP"] };

    public static Panel Of(Frequency frequency, string name, double[] levels, int code = 1) =>
        Panel.Create(
            frequency,
            frequency == Frequency.BusinessDaily ? Start.AddDays(2) : Start,
            [name],
            [levels],
            [code]
        );

    public static Panel Join(params Panel[] panels) => Panel.Join(panels, new ReadOptions { Wanted = ["GDP"] });

    public static double[] Walk(this Draws draws, int length)
    {
        double level = 100;
        return Array.ConvertAll(draws.Arma(length, 0.4), shock => level *= Math.Exp(shock / 100));
    }

    /// <summary>The mean of each whole quarter.</summary>
    public static double[] Quarters(double[] months) =>
        [.. months.Chunk(3).Where(quarter => quarter.Length == 3).Select(quarter => quarter.Average())];

    /// <summary>The nowcasts of one method.</summary>
    public static NowcastRow[] By(this NowcastResult result, string method) =>
        [.. result.Nowcasts.Where(row => row.Method == method)];

    /// <summary>What a user's method is given for the nowcast of one date, from a lag of one month.</summary>
    public static ForecastData Seen(Panel panel, string date, int asOf, NowcastOptions options = null)
    {
        ForecastData seen = null;
        Nowcast.Run(
            panel,
            (options ?? Options) with
            {
                AsOf = [asOf],
                FirstDate = date,
                LastDate = date,
                PublicationLag = 1,
                Methods = ["spy"],
                OwnMethods = [new CustomMethod("spy", data => (seen = data).Steps)],
            }
        );
        return seen;
    }

    public static double[] Column(this ForecastData data, string name) =>
        data.Predictors[data.Names.ToList().IndexOf(name)];

    /// <summary>A copy with other levels in the periods of each series that end after its own moment.</summary>
    public static Panel RewrittenAfter(this Panel panel, Func<string, DateTime> cutoff, Draws draws) =>
        new(
            panel.Timeline,
            [
                .. panel.Series.Select(series =>
                    series with
                    {
                        Levels = Observations.Of([
                            .. series
                                .Dense()
                                .Select(
                                    (level, row) =>
                                        panel.Timeline.End(row) > cutoff(series.Name) ? draws.Uniform(1, 500) : level
                                ),
                        ]),
                    }
                ),
            ]
        );
}
