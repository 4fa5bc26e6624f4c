using Armar.Numerics.Algebra;
using Armar.Numerics.Robust;
using Armar.Numerics.Seasonality;
using Armar.Numerics.Smoothing;
using Armar.Studies.Core;

namespace Armar.Studies.Methods.Kinds;

/// <summary>
/// The median of four forecasts of the target's rate, which err in different ways, and then
/// the few predictors that lead the target more than the panel as a whole does.
/// </summary>
/// <param name="Version">That of release 0.2 is 2. It takes the median as it is, and the target as it is given.</param>
internal sealed record DirectAuto(int Version) : Forecaster
{
    public const string InWords = "the median of four direct forecasts, with a few leading predictors";

    /// <summary>The work grows with the cube of the window, so of a longer one only the end is used.</summary>
    private const int MostPeriods = 1000;

    private const int MostFactors = 2;

    /// <summary>A short window's regressions have fewer regressors, so that each has this many rows.</summary>
    private const int RowsPerRegressor = 6;

    /// <summary>The kernel ridge forecasts a change less this share of its longest moving average.</summary>
    private const double AnchorShare = 0.5;

    public override string? Summary => Version == 2 ? $"{InWords}, as in Armar 0.2" : null;

    public override Needs Needs =>
        new()
        {
            Factors = true,
            SeasonalAdjustment = true,
            SeasonalRules = Version == 2 ? SeasonalRules.Version1 : null,
        };

    public override Fitted Fit(KnownPanel panel) => new(panel.Rates, Version);

    private static MethodForecast Forecast(ForecastProblem problem, TargetRate rate, AutoTarget target, AutoPanel panel)
    {
        if (target.StandsStill(rate.Steps))
            return new MethodForecast(rate.Outcome(_ => rate.Values[^1]));

        (double median, Term[] leaders) = MedianAndLeaders(problem, rate with { Values = target.Values }, panel);
        double level = target.Restrained(median, rate.Steps) + leaders.Sum(term => term.Contribution);
        return new MethodForecast(rate.Outcome(step => level + target.OutlierAt(step)), leaders);
    }

    private static MethodForecast AsInVersion2(ForecastProblem problem, TargetRate rate, AutoPanel panel)
    {
        (double median, Term[] leaders) = MedianAndLeaders(problem, rate, panel);
        double level = median + leaders.Sum(term => term.Contribution);
        return new MethodForecast(rate.Outcome(_ => level), leaders);
    }

    private static (double Median, Term[] Leaders) MedianAndLeaders(
        ForecastProblem problem,
        TargetRate rate,
        AutoPanel panel
    )
    {
        double[] futures = rate.Futures()[AutoPanel.FirstRow..];

        TargetRate calm = WithoutSpikes(rate);
        Matrix averages = panel.AveragesOf(calm.Values);
        Matrix regressors = Matrix.Beside(averages, panel.Factors(MostFactors));
        int affordable = Math.Clamp(futures.Length / RowsPerRegressor, 1, regressors.Columns);
        var own = ClippedRegression.Fit(regressors.SliceColumns(0, Math.Min(affordable, averages.Columns)), futures);
        (double fromPanel, double[] unexplained) = panel.Ridge(own.Residuals);

        Span<double> members =
        [
            ExponentialSmoothing.Level(calm.Values, calm.Futures()),
            ClippedRegression.Fit(regressors.SliceColumns(0, affordable), futures).Forecast,
            own.Forecast + fromPanel,
            KernelRidge(panel, Anchors(rate, averages), futures),
        ];
        return members.Contains(double.NaN)
            ? (double.NaN, [])
            : (Quantiles.Median(members), rate.OutcomeIsStep ? [] : Leaders(problem, panel, unexplained));
    }

    /// <summary>A level far from its median is no outlier, but where the series now is.</summary>
    private static TargetRate WithoutSpikes(TargetRate rate)
    {
        double[] values = (double[])rate.Values.Clone();
        if (rate.Differences > 0)
            Clipping.Spikes(values);
        return rate with { Values = values };
    }

    /// <summary>
    /// A kernel ridge cannot leave the range of its outcomes, so the persistent part is taken out first.
    /// </summary>
    private static double[] Anchors(TargetRate rate, Matrix averages)
    {
        bool isLevel = rate.Differences == 0;
        double[] anchors = averages.Column(isLevel ? 0 : averages.Columns - 1);
        Kernels.Scale(anchors, isLevel ? AutoTarget.Persistence(rate.Values) : AnchorShare);
        return anchors;
    }

    private static double KernelRidge(AutoPanel panel, double[] anchors, double[] futures)
    {
        double[] departures = (double[])futures.Clone();
        Kernels.AddScaled(departures, -1, anchors);
        Clipping.ToQuartiles(departures);
        return anchors[^1] + panel.KernelRidge(departures);
    }

    private static Term[] Leaders(ForecastProblem problem, AutoPanel panel, double[] unexplained)
    {
        // The panel has the target's own column too, which is no predictor.
        int target = problem.TargetColumn ?? int.MaxValue;
        return
        [
            .. panel
                .Leaders(unexplained.Length)
                .Terms(unexplained, target)
                .Select(term => term.Predictor > target ? term with { Predictor = term.Predictor - 1 } : term),
        ];
    }

    internal sealed class Fitted(PredictorWindow rates, int version) : IFittedMethod
    {
        /// <summary>By their periods, which differ among horizons only in a window that is cut short.</summary>
        private readonly Dictionary<int, AutoPanel> _panels = [];

        /// <summary>Every horizon has the same array for its target's rate.</summary>
        private readonly Dictionary<(double[] Rates, int Periods), AutoTarget> _targets = [];

        public MethodForecast Forecast(ForecastProblem problem) => Forecast(problem, problem.Rate);

        /// <summary>The forecast of the rate itself, one period after its latest value.</summary>
        public MethodForecast FirstStep(ForecastProblem problem) => Forecast(problem, OneStep(problem.Rate));

        public AutoTarget Target(ForecastProblem problem) => Target(OneStep(problem.Rate));

        private static TargetRate OneStep(TargetRate rate) =>
            rate with
            {
                Horizon = 1,
                Lag = 0,
                Differences = Math.Min(rate.Differences, 1),
            };

        private static TargetRate Recent(TargetRate rate) =>
            rate with
            {
                Values = rate.Values[^Math.Min(rate.Values.Length, MostPeriods + rate.Steps)..],
            };

        private AutoTarget Target(TargetRate whole) =>
            _targets.GetOrAdd((whole.Values, Recent(whole).Values.Length), _ => new AutoTarget(Recent(whole)));

        private MethodForecast Forecast(ForecastProblem problem, TargetRate whole)
        {
            TargetRate rate = Recent(whole);
            AutoPanel panel = _panels.GetOrAdd(rate.Values.Length, periods => new AutoPanel(
                rates,
                periods,
                rate.PeriodsPerYear
            ));
            return version == 2
                ? AsInVersion2(problem, rate, panel)
                : DirectAuto.Forecast(problem, rate, Target(whole), panel);
        }
    }
}
