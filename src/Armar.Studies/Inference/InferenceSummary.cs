using Armar.Numerics.Inference;
using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Origins;
using Armar.Studies.Runs;

namespace Armar.Studies.Inference;

internal sealed record EffectRow(int Target, int Horizon, int Series, Effect Effect, double PValue, double Adjusted);

/// <summary>Folds the regressions into a table of estimates, each regression's most significant first.</summary>
internal sealed class InferenceSummary(InferenceStudy study) : ISummary, IAggregator
{
    private const int MostRegressionsInFull = 6,
        FewestShown = 10;

    private readonly ForecastDesign _design = study.Design;
    private readonly double _quantile = Significance.Quantile(study.Design.Level),
        _size = (100 - study.Design.Level) / 100.0;
    private readonly WindowAggregator _windows = new();
    private readonly List<int> _fitted = [];

    public static IEnumerable<string> Files => ["inference.csv", "gaps.csv", "codes.csv"];

    public string Name => "effects";

    public IReadOnlyList<IAggregator> Aggregators => [this];

    public List<EffectRow> Rows { get; } = [];

    private string Adjusted =>
        study.Adjustment == Adjustment.Holm ? "Holm's adjustment" : "Benjamini and Hochberg's adjustment";

    public void Add(byte[] result)
    {
        RegressionResult stored = RegressionResult.Parser.ParseFrom(result);
        if (stored.Rows == 0)
            return;
        _fitted.Add(stored.Target);
        _windows.Add(stored.Windows.ToByteArray());
        Effect[] effects =
        [
            .. stored.Effects.Select(effect => new Effect(effect.Lasso, effect.Estimate, effect.StandardError)),
        ];
        double[] pValues = Array.ConvertAll(effects, Significance.PValue),
            adjusted = Significance.Adjust(pValues, study.Adjustment);
        Rows.AddRange(
            effects
                .Select(
                    (effect, k) =>
                        new EffectRow(
                            stored.Target,
                            stored.Horizon,
                            stored.Effects[k].Series,
                            effect,
                            pValues[k],
                            adjusted[k]
                        )
                )
                .OrderBy(row => double.IsNaN(row.PValue))
                .ThenBy(row => row.PValue)
        );
    }

    public void Finish() => _windows.Finish();

    public StudyOutput Conclude()
    {
        EffectRow[] undefined = [.. Rows.Where(row => double.IsNaN(row.PValue))];
        string[] warnings =
            undefined.Length == 0
                ? []
                :
                [
                    $"No estimate, as the other regressors explain 99.9% of it or all of the target: {Figures.Some([.. undefined.Select(row => SeriesName(row.Series)).Distinct()])}.",
                ];
        Exhibit[] exhibits = [.. Exhibits()];
        return new StudyOutput(
            [
                new CsvTable(
                    "inference.csv",
                    "target,horizon,origin,predictor,group,lasso,estimate,standard_error,lower,upper,p_value,p_adjusted",
                    Rows.Select(Cells)
                ),
                _windows.Gaps(_design),
                DataWarnings.Codes(_design),
            ],
            exhibits,
            [
                ("regressions", _fitted.Count),
                ("estimates", Rows.Count - undefined.Length),
                ("undefined_estimates", undefined.Length),
            ],
            [.. warnings, .. LiveDesign.Warnings(_design, _fitted), .. DataWarnings.For(_design, _windows)],
            _fitted.Count == 0 ? LiveDesign.NothingFitted(_design)
                : undefined.Length == Rows.Count
                    ? "No coefficient could be estimated: there is no predictor, or the fit is exact."
                : null
        )
        {
            Page = new Page(
                [.. exhibits.Select(exhibit => $"{exhibit.Title}.")],
                [new Section("Estimates", [.. exhibits.Select(exhibit => PageTable.From(exhibit))])]
            )
            {
                Command = "armar infer study.toml --data FILE, with any options that reading the data needed",
            },
        };
    }

    private string SeriesName(int series) => _design.Series[series].Name;

    private double Bound(EffectRow row, int side) =>
        row.Effect.Estimate + (side * _quantile * row.Effect.StandardError);

    private Cell[] Cells(EffectRow row) =>
        [
            SeriesName(row.Target),
            row.Horizon,
            _design.Timeline.Label(LiveDesign.Origin(_design, row.Target)),
            SeriesName(row.Series),
            study.Groups[row.Series],
            row.Effect.Lasso,
            row.Effect.Estimate,
            row.Effect.StandardError,
            Bound(row, -1),
            Bound(row, 1),
            row.PValue,
            row.Adjusted,
        ];

    private IEnumerable<Exhibit> Exhibits()
    {
        EffectRow[][] regressions = [.. Rows.GroupBy(row => (row.Target, row.Horizon), (_, rows) => rows.ToArray())];
        return regressions.Length <= MostRegressionsInFull
            ? regressions.Select(InFull)
            :
            [
                new Exhibit(
                    $"Predictors significant at {100 - _design.Level}% after {Adjusted}",
                    ["target", "h", "predictors"],
                    [
                        .. regressions.Select(
                            string[] (rows) =>
                                [
                                    SeriesName(rows[0].Target),
                                    $"{rows[0].Horizon}",
                                    Figures.Some([
                                        .. rows.Where(row => row.Adjusted < _size)
                                            .Select(row => SeriesName(row.Series)),
                                    ]),
                                ]
                        ),
                    ],
                    Labels: 3
                ),
            ];
    }

    private Exhibit InFull(EffectRow[] rows)
    {
        int significant = rows.Count(row => row.Adjusted < _size);
        return new Exhibit(
            $"{SeriesName(rows[0].Target)} at h = {rows[0].Horizon}: {significant} of {Figures.Count(rows.Length, "predictor")} significant at {100 - _design.Level}% after {Adjusted}",
            ["predictor", "estimate", "standard error", $"{_design.Level}% interval", "p", "adjusted p"],
            [
                .. rows.Take(Math.Max(FewestShown, significant))
                    .Select(
                        string[] (row) =>
                            [
                                SeriesName(row.Series),
                                Figures.Significant(row.Effect.Estimate, 3),
                                Figures.Significant(row.Effect.StandardError, 3),
                                $"{Figures.Significant(Bound(row, -1), 3)} to {Figures.Significant(Bound(row, 1), 3)}",
                                Figures.Probability(row.PValue),
                                Figures.Probability(row.Adjusted),
                            ]
                    ),
            ],
            Note: $"The change in the forecast for a unit {(study.Filtered ? "surprise in" : "of")} the transformed predictor. It is predictive, not causal."
        );
    }
}
