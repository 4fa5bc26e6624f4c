using Armar.Numerics.Univariate;

namespace Armar.Studies.Methods.Kinds;

/// <summary>The methods that forecast a series from its own past alone, many series at a time.</summary>
internal static class SeriesMethods
{
    public const string SeasonalNaive = "seasonal-naive";

    public static IReadOnlyList<MethodKind> All { get; } =
    [
        Kind("theta", "the theta method: smoothing with half the trend", new ThetaModel()),
        Kind("ets", "exponential smoothing, its form by AICc", new EtsModel()),
        Kind("arima", "seasonal ARIMA, its orders by AICc", new ArimaModel()),
        Kind("croston", "Croston's method for intermittent demand", new CrostonModel()),
    ];

    /// <summary>Those that take the place of the kinds with their names, where each series stands alone.</summary>
    public static IReadOnlyList<MethodKind> WhenIndependent { get; } =
    [
        Kind(Auto.Kind.Name, "the mean of four small smoothers, fitted to each series by itself", new AutoModel()),
        Kind("no-change", "the series stays where it is", new NoChangeModel()),
        Kind(SeasonalNaive, "the value of one season earlier", new SeasonalNaiveModel()),
    ];

    /// <summary>A season, with the longer one that data of that season usually has too: a week of hours, say.</summary>
    public static int[] Cycles(int season) =>
        season switch
        {
            1 => [],
            7 => [7, 365],
            24 or 48 or 96 or 144 or 288 or 1440 => [season, 7 * season],
            _ => [season],
        };

    private static MethodKind Kind(string name, string summary, SeriesModel model) =>
        new(name, summary) { Create = _ => new SeriesForecaster(model) };
}

/// <summary>Such a model as a method. In a panel it forecasts the path of the target's rate.</summary>
internal sealed record SeriesForecaster(SeriesModel Model) : Forecaster
{
    public override IFittedMethod Fit(KnownPanel panel) => new Fitted(Model);

    private sealed class Fitted(SeriesModel model) : IFittedMethod
    {
        /// <summary>A longer path costs little beside a second fit.</summary>
        private const int LeastSteps = 24;

        /// <summary>Every horizon has the same array for its target, and so the same fit.</summary>
        private readonly Dictionary<double[], Predictions> _paths = [];

        public MethodForecast Forecast(ForecastProblem problem)
        {
            TargetRate rate = problem.Rate;
            if (!_paths.TryGetValue(rate.Values, out Predictions? path) || path.Points.Columns < rate.Steps)
            {
                int steps = Math.Max(LeastSteps, 2 * rate.Steps);
                path = model.Predict(new SeriesBatch([rate.Values], SeriesMethods.Cycles(rate.Season), steps));
                _paths[rate.Values] = path;
            }

            return new MethodForecast(rate.Outcome(step => path.Points[0, step - 1]))
            {
                Fallback = path.IsSimpler[0] ? "the window is too short for the model" : "",
            };
        }
    }
}
