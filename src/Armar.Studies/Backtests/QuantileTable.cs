using System.Globalization;
using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Evaluation;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Results;
using Armar.Studies.Origins.Windows;
using Armar.Studies.Panels;

namespace Armar.Studies.Backtests;

/// <summary>A backtest's quantiles.csv, which it writes only when asked.</summary>
/// <param name="design">The study.</param>
/// <param name="probabilities">Those of each set's quantiles.</param>
/// <param name="sets">The forecasts.</param>
internal sealed class QuantileTable(ForecastDesign design, double[] probabilities, IEnumerable<ForecastSet> sets)
{
    private Dictionary<string, int> Targets => field ??= design.Targets.ToDictionary(one => design.Series[one].Name);

    public IEnumerable<Table> Tables(IEnumerable<SetForecast> made) =>
        probabilities.Length == 0
            ? []
            :
            [
                new Columns<(SetForecast Forecast, QuantileRow Quantile)>()
                    .Include(SetForecast.Subject, row => row.Forecast)
                    .Include(QuantileRow.Columns, row => row.Quantile)
                    .ToTable(QuantileRow.File, made.SelectMany(Rows, (forecast, row) => (forecast, row))),
            ];

    public IEnumerable<Warning> Warnings() => probabilities.Length == 0 ? [] : [.. NoQuantiles(), .. NoLevels()];

    private IEnumerable<QuantileRow> Rows(SetForecast forecast)
    {
        double[] quantiles = Array.ConvertAll(forecast.Set.Quantiles[forecast.Method], one => one[forecast.Place]);
        IEnumerable<QuantileRow> rows = RowsOf(QuantileRow.Transformed, quantiles);
        return Levels(forecast.Set, forecast.Place, quantiles) is { } levels
            ? rows.Concat(RowsOf("level", levels))
            : rows;
    }

    private IEnumerable<QuantileRow> RowsOf(string measure, double[] values) =>
        probabilities.Zip(values, (probability, value) => new QuantileRow(measure, probability, value));

    /// <summary>
    /// The levels that some outcomes stand for, by the data known at the origin. Null unless the outcome alone fixes
    /// the level, which then rises with it.
    /// </summary>
    private double[]? Levels(ForecastSet set, int place, double[] outcomes)
    {
        int target = Targets[set.Target];
        int date = set.Dates[place];
        int origin = date - set.Horizon;
        TargetDefinition definition = design.Definition(target);
        if (design.Publication.At(origin, target) is not { } known)
            return null;
        if (definition.Transform.Differences > 0 && set.KnownThrough[place] < origin)
            return null;
        CodedSeries series = design.Series[target].With(known.Levels);
        var paths = new ForecastPaths(series, definition, origin, outcomes.Length, _ => outcomes)
        {
            MaxGap = design.MaxGap,
            Limits = _ => design.Bounds.At(target, known, design.Bounds.Of(target, known), date),
        };
        return paths.HorizonsBehind(date).Count() == 1 ? paths.Levels(date) : null;
    }

    /// <summary>The first origins lack quantiles as they lack intervals, so only a lack at them all is named.</summary>
    private IEnumerable<Warning> NoQuantiles()
    {
        IEnumerable<Mention> missing =
            from set in sets
            from method in Enumerable.Range(0, set.Methods.Length)
            where set.Shared(method).Length > 0
            from quantile in probabilities.Zip(set.Quantiles[method])
            where Array.TrueForAll(quantile.Second, double.IsNaN)
            let probability = quantile.First.ToString(CultureInfo.InvariantCulture)
            select new Mention($"{probability} of {set.Methods[method]} for {set.Target} at {set.Heading}", set.Target);
        return Warning.About(
            WarningCode.NoQuantiles,
            missing,
            cases =>
                $"Some quantiles are missing at every origin: {cases}. None lies beyond a method's own, or beyond "
                + $"0.005 and 0.995, and the others need enough past errors. {design.AdviceForMoreErrors}",
            3
        );
    }

    private IEnumerable<Warning> NoLevels()
    {
        IEnumerable<string> targets =
            from set in sets
            where set.Shared(set.Benchmark).Any(place => Levels(set, place, []) is null)
            select set.Target;
        return Warning.About(WarningCode.NoQuantiles, targets, names =>
            $"{QuantileRow.File} lacks levels of {names} where one forecast does not fix the level: when the level at "
            + "the origin was not yet published, and beyond one period under --target-form point or code 7."
        );
    }
}
