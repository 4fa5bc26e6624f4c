using Armar.Studies.Core;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Keys;
using Armar.Studies.Panels;

namespace Armar.Studies.Forecasts;

/// <summary>
/// How much of today's data has been put into an earlier round's. Each stage includes those before it.
/// </summary>
internal enum RoundStage
{
    Earlier,

    /// <summary>Today's values for the dates that the earlier data had.</summary>
    Revised,

    /// <summary>Also those of the series that are published ahead, for the dates that are still to come.</summary>
    Replanned,
    Today,
}

/// <summary>
/// Today's study on the data of each stage. A series that the earlier round lacked is taken as unchanged.
/// </summary>
internal sealed class RoundStages(LiveDesign today, SettingTable settings, EarlierRound earlier)
{
    /// <exception cref="InputException">Today's settings do not suit that data.</exception>
    public LiveDesign Design(RoundStage stage)
    {
        if (stage == RoundStage.Today)
            return today;
        Panel panel = today.Panel.With(series => At(stage, series, earlier.Find(series)), []);
        string[] targets = [.. today.TargetNames.Intersect(earlier.Forecasts.Select(figure => figure.Target))];
        SettingTable then = settings
            .With(DesignKeys.Target.Is(targets), ScenarioKeys.Assume.Omitted, ScenarioKeys.Stored.Omitted)
            .Overlaid(earlier.Span);
        try
        {
            return today.On(panel, then.With(Todays(DesignKeys.Window), Todays(DesignKeys.FirstOrigin)));
        }
        catch (InputException)
        {
            // The usual window grows with a short history, so today's may be too long for the earlier data.
            return today.On(panel, then);
        }

        Setting Todays(string key) => new(key, settings[key]);
    }

    private Series At(RoundStage stage, Series now, Series? then)
    {
        bool isPlanned = today.Known.Any(j => today.Series[j].Name == now.Name);
        int lastByOrigin = now.Timeline.LastEndedBy(today.Timeline.End(earlier.Origin));
        Observations before = then?.LevelsOn(now.Timeline) ?? (isPlanned ? now.Levels : now.Levels.UpTo(lastByOrigin));
        int firstPlan = isPlanned && stage == RoundStage.Revised ? today.LastOrigin + 1 : int.MaxValue;
        double[] levels = new double[before.Last + 1];
        for (int row = 0; row < levels.Length; row++)
            levels[row] = stage == RoundStage.Earlier || row >= firstPlan ? before[row] : now.Levels[row];
        return now with
        {
            Levels = Observations.Of(levels),
            Finer = now.Finer is { } finer ? At(stage, finer, then?.Finer) : null,
        };
    }
}
