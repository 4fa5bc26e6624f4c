using Armar.Numerics.Bvar;
using Armar.Studies.Core;
using Armar.Studies.Methods.Joint;

namespace Armar.Studies.Methods.Kinds;

/// <summary>A Bayesian VAR of all the series, whose paths give the distribution and can be conditioned.</summary>
/// <param name="Tightness">The prior variance of the first lags' coefficients, summed over the series.</param>
/// <param name="Lags">Null for those of a year, between 4 and 12.</param>
/// <param name="Draws">How many paths are drawn.</param>
/// <param name="Window">The most periods that it is fitted on; null for 30 times those of such a year.</param>
internal sealed record Bvar(double Tightness, int? Lags, int Draws, int? Window) : Forecaster
{
    private const int Years = 30;

    /// <summary>Its time grows with the cube of the rows, and with the square of the steps.</summary>
    private const int MostRows = 3000;
    private const int MostSteps = 400;

    /// <summary>It needs this many rows besides its lags.</summary>
    private const int FewestRows = 8;

    /// <summary>A rate that varies by less than this share is constant.</summary>
    private const double Rounding = 1e-9;

    public static SettingKey<double> TightnessKey { get; } =
        Key.Number(
            "tightness",
            0.32,
            NumberRange.Positive,
            "The prior variance of the VAR's coefficients on first lags, summed over the series: less shrinks more"
        );

    public static SettingKey<int?> LagsKey { get; } =
        Key.OptionalInt("lags", (1, 60), "Lags of every series in the VAR (monthly: 12; quarterly: 4)");

    public static SettingKey<int> DrawsKey { get; } =
        Key.Int("draws", 1000, (100, 20_000), "How many paths the VAR draws");

    public static IReadOnlyList<SettingKey> Keys { get; } = [TightnessKey, LagsKey, DrawsKey];

    public static MethodKind Kind { get; } =
        new("bvar", "a Bayesian VAR of all the series, with joint paths") { Keys = Keys, Create = Read };

    /// <summary>In years, for the mean of a series' changes, if it is to follow them faster than the fit does.</summary>
    public double? MeanHalfLife { get; init; }

    public override Needs Needs => new() { SeasonalAdjustment = true };

    public override bool IsJoint => true;

    public override bool HasImportances => true;

    public static Bvar Read(MethodSettings settings) =>
        new(settings.Get(TightnessKey), settings.Get(LagsKey), settings.Get(DrawsKey), settings.Get(MethodKeys.Window));

    /// <summary>The periods that count as a year. Much finer or coarser data keep the limits of months or quarters.</summary>
    public static int Year(TargetRate rate) => Math.Clamp(rate.PeriodsPerYear, 4, 12);

    public override Fitted Fit(KnownPanel panel) => new(this);

    internal sealed class Fitted(Bvar options) : IFittedMethod
    {
        private readonly Dictionary<PanelHistory, FittedVar> _fits = [];
        private readonly Dictionary<SeriesHistory, VarTarget> _targets = new(ReferenceEqualityComparer.Instance);

        public MethodForecast Forecast(ForecastProblem problem) => Forecast(problem, _ => 0);

        /// <param name="problem">What is to be forecast.</param>
        /// <param name="firstShock">Gives what is added to the target's rate at the first step.</param>
        public MethodForecast Forecast(ForecastProblem problem, Func<LevelPaths, double> firstShock)
        {
            if (IsConstant(problem.Rate.Values))
            {
                return new MethodForecast(problem.Rate.Outcome(_ => problem.Rate.Values[^1]))
                {
                    Discloses = Disclosure.Nothing,
                };
            }
            if (problem.Steps > MostSteps)
                return MethodForecast.Failed($"the VAR forecasts at most {MostSteps} periods ahead");
            PanelHistory history = History(problem);
            if (history.Rows > MostRows)
                return MethodForecast.TooManyRows(MostRows);
            if (history.Rows < (options.Lags ?? 1) + FewestRows)
                return MethodForecast.Failed($"the VAR needs {FewestRows} periods more than it has lags");
            if (history[problem.Joint.Target] is not { } target)
                return MethodForecast.Failed("the VAR cannot take a target that has many gaps, or hardly varies");
            return _targets.GetOrAdd(target, Start).Forecast(problem);

            VarTarget Start(SeriesHistory _)
            {
                FittedVar fit =
                    history.Predictors.Length == 0
                        ? Fit(problem, history, [target])
                        : _fits.GetOrAdd(history, _ => Fit(problem, history, history.Predictors));
                LevelPaths paths = fit.PathsOf(target);
                return new VarTarget(fit, paths, firstShock(paths));
            }
        }

        public PanelHistory History(ForecastProblem problem) => problem.Joint.History(Longest(problem));

        private static bool IsConstant(double[] rates) => rates.Max() - rates.Min() <= Rounding * Math.Abs(rates[^1]);

        private int Longest(ForecastProblem problem) => options.Window ?? Years * Year(problem.Rate);

        private FittedVar Fit(ForecastProblem problem, PanelHistory history, SeriesHistory[] panel)
        {
            int year = Year(problem.Rate);
            int lags = options.Lags ?? Math.Clamp(history.Rows / 4, 1, year);
            var settings = new VarOptions(lags, options.Tightness, options.Draws, year)
            {
                MeanHalfLife = options.MeanHalfLife,
            };
            return new FittedVar(history, panel, settings, Longest(problem));
        }
    }
}
