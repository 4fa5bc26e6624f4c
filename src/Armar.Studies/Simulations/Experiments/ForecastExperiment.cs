using Armar.Numerics.Algebra;
using Armar.Studies.Core;
using Armar.Studies.Methods;
using Armar.Studies.Methods.Kinds;

namespace Armar.Studies.Simulations.Experiments;

/// <summary>Each method forecasts the period after the sample, and its coefficients are held to the truth.</summary>
internal class ForecastExperiment : Experiment
{
    /// <summary>The places among the measures of those that are held to the true coefficients.</summary>
    private static readonly int[] NeedCoefficients = [0, 2, 3];

    public static MethodKind WorkingModelKind { get; } = LassoWithLags.Kind with { Name = WorkingModel };

    public override string Name => "forecast";

    public override IReadOnlyList<MethodKind> Kinds { get; } = [.. MethodCatalog.Simulated, WorkingModelKind];

    public override bool TakesOwnSamples => true;

    public override bool TakesUsersCode => true;

    public override IEnumerable<string> UsualMethods =>
        ["lasso", "lasso-y", "gls-lasso", "ardl-lasso", "farm-select", "armar-lasso"];

    public override TrialMeasure[] Measures { get; } =
    [
        new("coef_error", "coef_error", "coefficient error") { Ratio = "coef_error_ratio" },
        new("forecast_error", "rmsfe", "RMSFE")
        {
            Ratio = "rmsfe_ratio",
            IsRootMeanSquare = true,
            Phrase = "forecast error (RMSFE)",
        },
        new("tp_percent", "tp_percent", "% true positives") { Ratio = "tp_ratio" },
        new("fp_percent", "fp_percent", "% false positives") { Ratio = "fp_ratio" },
        new("selected", "mean_selected", "predictors selected"),
    ];

    public override string[] Headline => ["coef_error_ratio", "rmsfe_ratio", "tp_percent", "fp_percent"];

    public override bool Selects => true;

    public override string[] Leading => ["rmsfe_ratio", "coef_error_ratio", "tp_percent", "fp_percent"];

    public override StoredTrial Run(Replication data, Method method)
    {
        MethodForecast forecast = data.Forecast(method);
        if (forecast.Failure is { } failure)
            return new StoredTrial { Failure = failure };
        if (forecast.Coefficients is { } stated)
            forecast = forecast with { Terms = StatedCoefficient.Terms(stated) };
        bool hasTerms = forecast.Coefficients is not null || forecast.Discloses == Disclosure.Terms;
        StoredTrial trial = hasTerms ? WithCoefficients(data, method, forecast) : WithoutCoefficients(data, forecast);
        if (!data.KnowsCoefficients)
            Array.ForEach(NeedCoefficients, measure => trial.Values[measure] = double.NaN);
        return trial;
    }

    private static StoredTrial WithCoefficients(Replication data, Method method, MethodForecast forecast)
    {
        int predictors = data.Sample.Predictors.Columns;
        int relevant = data.Coefficients.Count(alpha => alpha != 0);
        int found = 0;
        double[] errors = new double[predictors];
        data.Coefficients.CopyTo(errors, 0);
        foreach (Term term in forecast.Terms.Where(term => term.Lag == 0))
        {
            found += errors[term.Predictor] != 0 ? 1 : 0;
            errors[term.Predictor] -= term.Coefficient;
        }

        // Every lag of a predictor is a column that could be selected wrongly.
        int irrelevant = (predictors * (method.Needs.PredictorLags + 1)) - relevant;
        int[] selected = [.. forecast.Terms.Select(term => term.Predictor).Distinct().Order()];
        return new StoredTrial
        {
            Values =
            {
                Math.Sqrt(Kernels.Dot(errors, errors)),
                data.Sample.Next - forecast.Value,
                Percent(found, relevant),
                Percent(forecast.Terms.Count - found, irrelevant),
                selected.Length,
            },
            Selected = { selected },
        };
    }

    /// <summary>What the method does not disclose is undefined, and not zero.</summary>
    private static StoredTrial WithoutCoefficients(Replication data, MethodForecast forecast)
    {
        int relevant = data.Coefficients.Count(alpha => alpha != 0);
        int irrelevant = data.Sample.Predictors.Columns - relevant;
        int count = forecast.Selected.Count;
        int found = forecast.Selected.Count(j => j < data.Coefficients.Length && data.Coefficients[j] != 0);
        double[] selection =
            forecast.Discloses == Disclosure.Selection
                ? [Percent(found, relevant), Percent(count - found, irrelevant), count]
                : [double.NaN, double.NaN, double.NaN];
        return new StoredTrial
        {
            Values = { double.NaN, data.Sample.Next - forecast.Value, selection },
            Selected = { forecast.Selected },
        };
    }

    private static double Percent(int count, int of) => of == 0 ? double.NaN : 100.0 * count / of;
}
