using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Evaluation;
using Armar.Studies.Origins;

namespace Armar.Studies.Backtests;

/// <summary>A backtest's prediction intervals, and how often they held the outcome.</summary>
internal sealed class Intervals(ForecastDesign design)
{
    public const string File = "intervals.csv";

    private const int MostHorizonsAcross = 4;

    public List<CoverageRow> Coverage { get; } = [];

    /// <summary>Scores a forecast set's intervals, and returns their half-widths by method and origin; NaN where there is none.</summary>
    public double[][] Add(ForecastSet forecastSet, ForecastHistory record)
    {
        double[] room = new double[design.ErrorWindow];
        double[][] halfWidths = [.. forecastSet.Methods.Select(_ => new double[forecastSet.Actuals.Length])];
        for (int method = 0; method < halfWidths.Length; method++)
        {
            (int count, int covered, double widths, double misses) = (0, 0, 0, 0);
            for (int t = 0; t < forecastSet.Actuals.Length; t++)
            {
                double half = halfWidths[method][t] = record.HalfWidth(
                    method,
                    design.FirstOrigin + t,
                    design.Level,
                    room
                );
                double excess = Math.Abs(forecastSet.Actuals[t] - forecastSet.Forecasts[method][t]) - half;
                if (!double.IsNaN(excess))
                {
                    (count, covered, widths, misses) = (
                        count + 1,
                        covered + (excess <= 0 ? 1 : 0),
                        widths + (2 * half),
                        misses + Math.Max(excess, 0)
                    );
                }
            }

            if (count > 0)
            {
                Coverage.Add(
                    new CoverageRow(
                        forecastSet.Target,
                        forecastSet.Horizon,
                        forecastSet.Methods[method],
                        count,
                        (double)covered / count,
                        widths / count,
                        (widths + (200 * misses / (100 - design.Level))) / count
                    )
                );
            }
        }

        return halfWidths;
    }

    public CsvTable Table() =>
        new(
            File,
            "target,horizon,method,level,intervals,coverage,mean_width,interval_score",
            Coverage.Select(
                Cell[] (r) =>
                    [r.Target, r.Horizon, r.Method, design.Level, r.Intervals, r.Coverage, r.MeanWidth, r.Score]
            )
        );

    public IEnumerable<Exhibit> Exhibits()
    {
        ILookup<(string, int), CoverageRow> rows = Coverage.ToLookup(row => (row.Method, row.Horizon));
        bool one = design.Targets.Length == 1;
        return design
            .Horizons.Intersect(Coverage.Select(row => row.Horizon))
            .Chunk(MostHorizonsAcross)
            .Select(horizons => new Exhibit(
                $"Share of outcomes inside the {design.Level}% intervals{(one ? ", and their mean width" : ", over all targets")}",
                ["method", .. horizons.Select(horizon => $"h = {horizon}")],
                [
                    .. design.Methods.Select(
                        string[] (method) =>
                            [method.Name, .. horizons.Select(horizon => Show([.. rows[(method.Name, horizon)]], one))]
                    ),
                ],
                Note: "An interval rests on the method's own errors known at its origin, so the first origins may have none."
            ));
    }

    private static string Show(CoverageRow[] rows, bool width) =>
        rows.Length == 0
            ? Figures.Absent
            : Figures.Percent(rows.Sum(row => row.Coverage * row.Intervals) / rows.Sum(row => row.Intervals))
                + (width ? $" | {Figures.Significant(rows[0].MeanWidth), 6}" : "");
}
