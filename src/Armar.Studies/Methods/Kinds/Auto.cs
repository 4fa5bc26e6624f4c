using Armar.Numerics.Algebra;
using Armar.Numerics.Bvar;
using Armar.Studies.Core;
using Armar.Studies.Methods.Joint;

namespace Armar.Studies.Methods.Kinds;

/// <summary>
/// The recommended method: a VAR's paths, whose first step is drawn towards that of <see cref="DirectAuto"/>. Where the
/// VAR is unfit, the direct forecasts stand alone.
/// </summary>
internal sealed record Auto(Bvar Var) : Forecaster
{
    private const int LatestVersion = 3;

    /// <summary>The VAR needs this many periods, and as many years.</summary>
    private const int FewestPeriods = 40;
    private const int FewestYears = 5;

    /// <summary>Errors from all seasons are resampled together, so they must be of roughly one size.</summary>
    private const double MostSpreadRatio = 4;

    /// <summary>In years. Trend growth and inflation shift, so a mean over decades misleads.</summary>
    private const double MeanHalfLife = 8;

    /// <summary>That of the direct forecast in the first step.</summary>
    private const double DirectWeight = 0.5;

    /// <summary>
    /// The VAR shrinks every series alike. So if one leader moves the target by this share of its standard deviation,
    /// the direct forecast has all the weight.
    /// </summary>
    private const double StrongShare = 0.4;

    private static readonly DirectAuto Direct = new(LatestVersion);

    public static SettingKey<int> VersionKey { get; } =
        Key.Int(
            "auto-version",
            LatestVersion,
            (1, LatestVersion),
            "Which method is called auto: 1 is that of Armar 0.1, and 2 that of 0.2"
        ) with
        {
            Former = "1",
        };

    public static MethodKind Kind { get; } =
        new("auto", "a Bayesian VAR; direct forecasts share its first step, and stand in if it is unfit")
        {
            Keys = [VersionKey, .. Bvar.Keys],
            Selects = true,
            Create = settings =>
                settings.Get(VersionKey) == 2
                    ? new DirectAuto(2)
                    : new Auto(Bvar.Read(settings) with { MeanHalfLife = MeanHalfLife }),
            Substitute = settings => settings.Get(VersionKey) == 1 ? AutoOne.Kind : null,
        };

    /// <summary>The same in a simulation, whose data has no history for the VAR.</summary>
    public static MethodKind SimulatedKind { get; } = Kind with { Summary = $"{DirectAuto.InWords}, and no VAR" };

    public override Needs Needs => Direct.Needs;

    public override bool IsJoint => true;

    public override bool HasImportances => true;

    /// <summary>Whether a study asks for the auto of an earlier release.</summary>
    public static bool IsReleased(SettingTable study) => study.Read(VersionKey) < LatestVersion;

    /// <summary>A stored study with no version has the first, so every study that runs auto must state one.</summary>
    public static Setting StoredVersion(SettingTable study, IEnumerable<Method> methods) =>
        methods.Any(method => method.NamedKind == Kind || method.NamedKind == SimulatedKind)
            ? VersionKey.Is(study.Read(VersionKey))
            : VersionKey.Omitted;

    /// <summary>The name stands for several algorithms, so a study's settings say which of them runs.</summary>
    public static IEnumerable<(string Label, string Value)> Description(IEnumerable<Method> methods)
    {
        Method[] autos =
        [
            .. methods.Where(method => method.NamedKind.Name == Kind.Name).DistinctBy(method => method.Summary),
        ];
        return autos switch
        {
            [] => [],
            [Method only] => [(Kind.Name, only.Summary)],
            _ => [(Kind.Name, string.Join("; ", autos.Select(method => $"{method.Name} is {method.Summary}")))],
        };
    }

    public override IFittedMethod Fit(KnownPanel panel) => new Fitted(Direct.Fit(panel), Var.Fit(panel));

    private sealed class Fitted(DirectAuto.Fitted direct, Bvar.Fitted joint) : IFittedMethod
    {
        public MethodForecast Forecast(ForecastProblem problem)
        {
            // A simulation's or a nowcast's problem has no history beyond its window.
            if (!problem.Joint.IsAsPublished)
                return direct.Forecast(problem);
            if (WhyUnfit(problem) is { } reason)
                return direct.Forecast(problem) with { Fallback = reason };
            MethodForecast forecast = joint.Forecast(problem, paths => FirstShock(problem, paths));
            return forecast.Failure is { } failure ? direct.Forecast(problem) with { Fallback = failure } : forecast;
        }

        private static bool IsStrong(Term leader, ForecastProblem problem)
        {
            int column = leader.Predictor >= problem.TargetColumn ? leader.Predictor + 1 : leader.Predictor;
            double moves = Math.Abs(leader.Coefficient) * Spread(problem.Panel.Rates.Values.Column(column));
            return moves > StrongShare * Spread([.. problem.Rate.Values]);

            static double Spread(double[] values)
            {
                Kernels.Centre(values);
                return Math.Sqrt(Kernels.Dot(values, values));
            }
        }

        private string? WhyUnfit(ForecastProblem problem)
        {
            int fewest = Math.Max(FewestPeriods, FewestYears * Bvar.Year(problem.Rate));
            AutoTarget target = direct.Target(problem);
            return joint.History(problem).Rows < fewest ? $"the VAR needs {fewest} periods of the target"
                : target.EndsInOutlier ? "the target's latest value is an outlier"
                : target.IsMostlyStill ? "the target seldom changes"
                : IsUneven(problem) ? "the target varies far more in some seasons than in others"
                : null;
        }

        private bool IsUneven(ForecastProblem problem)
        {
            if (joint.History(problem)[problem.Joint.Target] is not { } target)
                return false;
            double[] spreads = [.. Enumerable.Range(1, problem.Rate.Season).Select(target.Spread)];
            return spreads.Max() > MostSpreadRatio * spreads.Min();
        }

        private double FirstShock(ForecastProblem problem, LevelPaths paths)
        {
            MethodForecast theirs = direct.FirstStep(problem);
            double weight = theirs.Terms.Any(leader => IsStrong(leader, problem)) ? 1 : DirectWeight;
            double gap = problem.Joint.FirstLevel(theirs.Value) - paths.Centre(1);
            double most = StandardRates.Reach * paths.Rates.Scale;
            return double.IsFinite(gap) ? weight * Math.Clamp(gap, -most, most) : 0;
        }
    }
}
