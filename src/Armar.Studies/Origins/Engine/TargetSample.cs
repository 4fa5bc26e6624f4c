using Armar.Studies.Core;
using Armar.Studies.Methods;
using Armar.Studies.Origins.Keys;
using Armar.Studies.Origins.Windows;

namespace Armar.Studies.Origins.Engine;

/// <summary>A problem that is posed to some methods, and the way back from their answers to the study's terms.</summary>
/// <param name="Problem">All that they may know.</param>
/// <param name="Target">The target's window in it.</param>
/// <param name="Date">The row that is forecast.</param>
/// <param name="Series">The series in each of the predictors' columns.</param>
internal sealed record PosedProblem(ForecastProblem Problem, TargetWindow Target, int Date, int[] Series)
{
    /// <summary>A method's answer, for the target as it is published and with predictors numbered as series.</summary>
    public MethodForecast Solve(Method method)
    {
        if (method.Include is not null && Series.Length == 0)
            return MethodForecast.Failed("no series that it includes is complete and varies within the window");
        MethodForecast forecast = Target.Restore(Problem.Solve(method.Forecaster), Date).Renumbered(Series);
        return forecast.Value < method.Floor ? forecast with { Value = method.Floor } : forecast;
    }
}

/// <summary>One target as a sample's methods see it at an origin. Dates that share a window share its predictors.</summary>
internal sealed class TargetSample(OriginData data, TargetWindow target, WindowLog log)
{
    private readonly Dictionary<OriginWindow, TargetPredictors> _predictors = [];

    public TargetWindow Target => target;

    /// <summary>Null if the target has no full window.</summary>
    public static TargetSample? Of(OriginData data, int target, MethodSample sample, WindowLog log) =>
        TargetWindow.Cut(data.Design, data.Origin, target, sample) is { } window
            ? new TargetSample(data, window, log)
            : null;

    /// <summary>Null if the date is past, or leaves too few rows to train on.</summary>
    public PosedProblem? Pose(int date)
    {
        if (!target.CanForecast(date))
            return null;
        TargetPredictors predictors = _predictors.GetOrAdd(data.Window(target, date), Select);
        predictors = KnownColumns.Beside(predictors, data, target, date);
        ForecastProblem problem = target.Pose(predictors, date, data.Origin);
        if (data.Histories is { } histories)
            problem.Joint = histories.Pose(target, date);
        else
            problem.Edge = () => BridgedColumns.Edge(data.Window(target, date).Bridged, predictors.Series);
        return new PosedProblem(problem, target, date, predictors.Series);
    }

    private TargetPredictors Select(OriginWindow window)
    {
        log.Add(window, target);
        return window.For(target.Series, target.Sample.Excluded);
    }
}
