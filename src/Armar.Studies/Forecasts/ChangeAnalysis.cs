using Armar.Numerics.Algebra;
using Armar.Studies.Core;
using Armar.Studies.Methods;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Results;

namespace Armar.Studies.Forecasts;

/// <summary>
/// Splits the change in some targets' forecasts since an earlier round. A VAR is fitted to the earlier data and held
/// fixed, which gives each series' part. Any other method is fitted anew at each stage of the data, which gives the
/// parts whole. The fold takes what is left as refitting. Not thread-safe.
/// </summary>
internal sealed class ChangeAnalysis(LiveDesign design, EarlierRound earlier, RoundStages stages)
{
    private readonly Dictionary<RoundStage, StageForecasts> _stages = [];

    /// <summary>A combination by past errors takes its parts from its members, in the fold.</summary>
    private IEnumerable<Method> Methods =>
        design
            .Asked.SelectMany(method => method.Combination is { UsesPastErrors: true } one ? one.Members : [method])
            .Distinct();

    /// <summary>For each forecast of a date that the earlier round had too.</summary>
    public IEnumerable<StoredChange> Of(int[] targets) =>
        from target in targets
        from method in Methods
        from scenario in Enumerable.Range(0, IsJoint(method) ? design.Scenarios.Count + 1 : 1)
        let course = CourseOf(target, method, scenario)
        from horizon in design.AskedHorizons
        let row = design.LatestOrigin(target) + horizon
        where EarlierFigures(target, row).Any()
        select Split(course, horizon, row);

    private static bool IsJoint(Method method) => method.Combination is null && method.Forecaster.IsJoint;

    /// <summary>The logarithmic mean: what a change in a log is multiplied by, to give the change itself.</summary>
    private static double Slope(double before, double now) =>
        Math.Abs(now - before) > 1e-6 * before ? (now - before) / PortableMath.Log(now / before) : before;

    private StageForecasts At(RoundStage stage) =>
        _stages.GetOrAdd(stage, _ => new StageForecasts(stages.Design(stage)));

    private IEnumerable<StoredFigure> EarlierFigures(int target, int row) =>
        Enumerable
            .Range(0, design.Methods.Length)
            .Select(method => earlier.Find(target, method, ForecastScenario.Baseline, row))
            .OfType<StoredFigure>();

    private Course CourseOf(int target, Method method, int scenario)
    {
        if (scenario == 0)
            return new Course(target, method, 0, [], [(NewsAccount.NoSeries, [])]);

        // The earlier assumptions give way to today's, one series at a time.
        (string name, Assumption[] now, _) = design.Scenarios[scenario - 1];
        Assumption[] held = earlier.AssumptionsToday(name);
        List<(int Series, Assumption[] Assumptions)> steps = [(NewsAccount.NoSeries, held)];
        foreach (int series in held.Except(now).Concat(now.Except(held)).Select(one => one.Series).Distinct().Order())
        {
            IEnumerable<Assumption> others = steps[^1].Assumptions.Where(one => one.Series != series);
            steps.Add((series, [.. others, .. now.Where(one => one.Series == series)]));
        }
        return new Course(target, method, scenario, earlier.Assumptions(name), steps);
    }

    /// <summary>What people quote, if both rounds have it.</summary>
    private MeasureKind KindOf(int target, int row)
    {
        int yearBefore = row - design.Timeline.PeriodsPerYear;
        bool hasBase =
            yearBefore > design.LatestOrigin(target) || !double.IsNaN(design.Series[target].Latest.Levels[yearBefore]);
        bool isQuoted = Measure.IsQuotedAsGrowth(design.Definition(target), design.Timeline);
        return isQuoted && hasBase && EarlierFigures(target, row).Any(figure => !double.IsNaN(figure.YearOnYear))
            ? MeasureKind.YearOnYear
            : MeasureKind.Level;
    }

    private StoredChange Split(Course course, int horizon, int row)
    {
        MeasureKind kind = KindOf(course.Target, row);
        var change = new StoredChange
        {
            Target = course.Target,
            Horizon = horizon,
            Method = Array.IndexOf(design.Methods, course.Method),
            Scenario = course.Scenario,
            IsYearOnYear = kind == MeasureKind.YearOnYear,
        };
        try
        {
            StoredImpact[] impacts =
            [
                .. BySeries(course, row, kind) ?? [Whole(course, row, kind)],
                .. Assumed(course, row, kind),
            ];
            if (impacts.All(impact => double.IsFinite(NewsAccount.Total(impact))))
                change.Impacts.AddRange(NewsAccount.Merged(impacts));
            else
                change.Withheld = "the method gives no forecast from the earlier data, as it was or as it is revised";
        }
        catch (InputException error)
        {
            change.Withheld = $"this round's settings do not suit the earlier data ({error.Message.TrimEnd('.')})";
        }
        return change;
    }

    private double Figure(RoundStage stage, Course course, int row, MeasureKind kind)
    {
        Assumption[] assumptions = stage == RoundStage.Today ? course.Steps[0].Assumptions : course.Earlier;
        return At(stage).Figure(course.Target, course.Method, assumptions, row, kind);
    }

    /// <summary>Null unless the method is a VAR in both rounds.</summary>
    private IEnumerable<StoredImpact>? BySeries(Course course, int row, MeasureKind kind)
    {
        if (!IsJoint(course.Method))
            return null;
        if (
            course.Effects is null
            && At(RoundStage.Today).Of(course.Target, course.Method, [], row).History is { } history
        )
        {
            MethodForecast then = At(RoundStage.Earlier).Of(course.Target, course.Method, course.Earlier, row);
            course.Effects = then.News?.Invoke(new LaterRound(history, design.Series.Length, design.Known));
        }
        if (course.Effects is not { } on)
            return null;

        double offset = kind == MeasureKind.YearOnYear ? 100 : 0;
        double slope = design.Series[course.Target].Transform.TakesLogs
            ? Slope(
                offset + Figure(RoundStage.Earlier, course, row, kind),
                offset + Figure(RoundStage.Today, course, row, kind)
            )
            : 1;
        var effects = new SeriesEffects(design.Series.Length);
        effects.Add(slope, on(row));
        if (kind == MeasureKind.YearOnYear)
            effects.Add(-slope, on(row - design.Timeline.PeriodsPerYear));
        return Enumerable
            .Range(0, design.Series.Length)
            .Select(series => new StoredImpact
            {
                Series = series,
                NewValues = effects.NewValues[series],
                Revisions = effects.Revisions[series],
                Assumptions = effects.Plans[series],
            });
    }

    private StoredImpact Whole(Course course, int row, MeasureKind kind)
    {
        double revised = Figure(RoundStage.Revised, course, row, kind);
        double replanned = design.Known.Length > 0 ? Figure(RoundStage.Replanned, course, row, kind) : revised;
        return new StoredImpact
        {
            Series = NewsAccount.NoSeries,
            Revisions = revised - Figure(RoundStage.Earlier, course, row, kind),
            Assumptions = replanned - revised,
            NewValues = Figure(RoundStage.Today, course, row, kind) - replanned,
        };
    }

    private IEnumerable<StoredImpact> Assumed(Course course, int row, MeasureKind kind)
    {
        return course.Steps.Zip(course.Steps.Skip(1), (before, after) =>
            new StoredImpact
            {
                Series = after.Series,
                Assumptions = Under(after.Assumptions) - Under(before.Assumptions),
            }
        );

        double Under(Assumption[] assumptions) =>
            At(RoundStage.Today).Figure(course.Target, course.Method, assumptions, row, kind);
    }

    /// <summary>One method's forecasts of a target, in the baseline or under a scenario.</summary>
    /// <param name="Target">The series.</param>
    /// <param name="Method">The method.</param>
    /// <param name="Scenario">From 1; 0 for the baseline.</param>
    /// <param name="Earlier">The earlier round's assumptions.</param>
    /// <param name="Steps">Those for today's dates, and then the same after each series has been given today's.</param>
    private sealed record Course(
        int Target,
        Method Method,
        int Scenario,
        Assumption[] Earlier,
        List<(int Series, Assumption[] Assumptions)> Steps
    )
    {
        public EffectsOnLevel? Effects { get; set; }
    }
}
