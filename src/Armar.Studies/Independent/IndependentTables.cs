using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Evaluation;
using Armar.Studies.Evaluation.Across;
using Armar.Studies.Methods.External;
using Armar.Studies.Origins.Results;

namespace Armar.Studies.Independent;

/// <summary>The tables with rows for every series. They are read back from the results a block at a time.</summary>
internal sealed class IndependentTables(IndependentDesign design, Spool results)
{
    private static readonly string[] Long = [SetForecast.File, QuantileRow.File, FailedFit.File];

    private readonly int[] _asked = [.. design.Asked.Select(method => Array.IndexOf(design.Methods, method))];

    public static IEnumerable<string> Files => [.. Long, .. Long.Select(Table.AsParquet)];

    private IEnumerable<BlockRows> Blocks => results.All().Select(result => new BlockRows(design, result));

    private Columns<BlockForecast> Subject =>
        new Columns<BlockForecast>()
            .Text("target", row => row.Target)
            .Whole("horizon", row => design.Horizons[row.Horizon])
            .Date("origin", row => row.OriginDate)
            .Date("date", row => row.Date)
            .Text("method", row => design.Methods[row.Method].Name);

    public Table Forecasts()
    {
        Columns<BlockForecast> columns = Subject
            .Number("forecast", row => row.Point)
            .Number("actual", row => row.Actual)
            .Number("lower", row => row.Interval(0).Lower)
            .Number("upper", row => row.Interval(0).Upper);
        return (design.IsLive ? columns : columns.Number("mase_scale", row => row.Scale))
            .Text("note", row =>
                row.Note is { } note ? $"a simpler forecast stands in because {FailureText.Cause(note)}" : null
            )
            .ForEach(design.Levels.Index().Skip(1), (earlier, level) =>
                earlier
                    .Number($"lower_{level.Item}", row => row.Interval(level.Index).Lower)
                    .Number($"upper_{level.Item}", row => row.Interval(level.Index).Upper)
            )
            .ToTable(SetForecast.File, Rows());
    }

    public Table Quantiles()
    {
        int first = 2 * design.Levels.Length;
        return new Columns<(BlockForecast Forecast, QuantileRow Quantile)>()
            .Include(Subject, row => row.Forecast)
            .Include(QuantileRow.Columns, row => row.Quantile)
            .ToTable(
                QuantileRow.File,
                from row in Rows()
                from place in Enumerable.Range(0, design.Quantiles.Length)
                select (
                    row,
                    new QuantileRow(QuantileRow.Transformed, design.Quantiles[place], row.Quantile(first + place))
                )
            );
    }

    public Table Failures() =>
        FailedFit.Columns.ToTable(
            FailedFit.File,
            from block in Blocks
            from row in block.Noted
            where row.Note != Answers.TooShort
            select new FailedFit(
                row.Target,
                design.Horizons[row.Horizon],
                row.OriginDate,
                design.Methods[row.Method].Name,
                row.Note!
            )
        );

    /// <summary>Each series' errors in its own units, by horizon.</summary>
    public Table Accuracy() => SeriesErrors.Columns.ToTable(SeriesErrors.File, Blocks.SelectMany(ErrorsIn));

    private IEnumerable<SeriesErrors> ErrorsIn(BlockRows block)
    {
        foreach ((int first, int count) in block.Series())
        {
            for (int horizon = 0; horizon < block.Horizons; horizon++)
            {
                var forecast = new BlockForecast(block, first, horizon, design.Layout.Benchmark);
                SeriesErrors benchmark = Errors(forecast, count);
                for (int k = 0; k < _asked.Length && benchmark.Count > 0; k++)
                {
                    yield return Errors(forecast with { Method = _asked[k] }, count) with
                    {
                        BenchmarkRmsfe = benchmark.Rmsfe,
                    };
                }
            }
        }
    }

    private SeriesErrors Errors(BlockForecast first, int origins)
    {
        var errors = new SeriesErrors(first.Target, design.Horizons[first.Horizon], design.Methods[first.Method].Name);
        for (int k = 0; k < origins; k++)
        {
            BlockForecast forecast = first with { Origin = first.Origin + k };
            errors.Add(forecast.Point - forecast.Actual, forecast.Scale);
        }

        return errors;
    }

    /// <summary>By series, horizon, origin and method. A backtest has no row for a date with no outcome.</summary>
    private IEnumerable<BlockForecast> Rows()
    {
        foreach (BlockRows block in Blocks)
        {
            foreach ((int first, int count) in block.Series())
            {
                for (int place = 0; place < block.Horizons * count * _asked.Length; place++)
                {
                    (int cell, int method) = Math.DivRem(place, _asked.Length);
                    (int horizon, int origin) = Math.DivRem(cell, count);
                    var row = new BlockForecast(block, first + origin, horizon, _asked[method]);
                    if (design.IsLive || !double.IsNaN(row.Actual))
                        yield return row;
                }
            }
        }
    }
}
