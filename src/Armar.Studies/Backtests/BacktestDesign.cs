using Armar.Numerics.Methods;
using Armar.Studies.Judging;
using Armar.Studies.Panels;
using Armar.Studies.Settings;

namespace Armar.Studies.Backtests;

/// <summary>A backtest's settings, checked against its data, with every default filled in. Series and dates are indices.</summary>
internal sealed class BacktestDesign
{
    private const int FewestTrainingRows = 8, MostPeriods = 1_000_000, MostHorizon = 10_000;

    public BacktestDesign(SettingTable table, Panel panel)
    {
        Timeline = panel.Timeline;
        Targets = SeriesChoices.Targets(table, panel);
        Series = SeriesChoices.Transformed(table, panel);
        Predictors = [.. Enumerable.Range(0, Series.Length).Except(SeriesChoices.Excluded(table, panel))];
        Methods = ReadMethods(table);
        Form = table.Choice("target-form", TargetForm.Average);
        MaxGap = table.Int("max-gap", 3, 0, 100);
        FirstRow = Series.Max(series => series.Transform.Reach);

        var usual = FrequencyDefaults.For(Timeline.Frequency);
        Expanding = table.Switch("expanding");
        (int start, int end) = TargetSpan(table);
        int? firstOrigin = ReadDate(table, "first-origin");
        Window = table.Int("window", firstOrigin > start ? Math.Min(usual.Window, firstOrigin.Value - start + 1) : usual.WindowFor(end - start + 1), 1, MostPeriods);
        Horizons = table.Record("horizons", table.Ints("horizons", 1, MostHorizon) ?? (usual.LongHorizon > 1 && usual.LongHorizon <= Window / 4 ? [1, usual.LongHorizon] : [1]));
        Options = MethodKeys.Read(table, new MethodOptions { YLags = Math.Clamp(Window / 4, 1, usual.YLags), XLags = Math.Min(usual.XLags, Window / 10) });
        CheckWindow(table, start, end);

        FirstOrigin = firstOrigin ?? Math.Min(Math.Max(start, FirstRow) + Window - 1, end - Horizons[^1]);
        LastOrigin = ReadDate(table, "last-origin") ?? Math.Max(FirstOrigin, end - Horizons[0]);
        CheckOrigins(table, start, end);
        table.Record("first-origin", Timeline.Label(FirstOrigin));
        table.Record("last-origin", Timeline.Label(LastOrigin));

        int firstRead = Expanding ? FirstRow : FirstOrigin - Window + 1;
        foreach (int j in Targets.Union(Predictors))
            Series[j].Check(Timeline, firstRead - Series[j].Transform.Reach, Targets.Contains(j) ? LastOrigin + Horizons[^1] : LastOrigin);
        Judging = new JudgingRules(table, Timeline, (FirstOrigin + Horizons[0], Math.Min(Timeline.Length - 1, LastOrigin + Horizons[^1])), [.. Targets.Select(j => Series[j].Name)], Horizons);
    }

    public Timeline Timeline { get; }

    public JudgingRules Judging { get; }

    public CodedSeries[] Series { get; }

    public int[] Targets { get; }

    /// <summary>The candidates: a target, and a series incomplete or constant in a window, drop out.</summary>
    public int[] Predictors { get; }

    public Method[] Methods { get; }

    public MethodOptions Options { get; }

    public int[] Horizons { get; }

    public int Window { get; }

    public bool Expanding { get; }

    public TargetForm Form { get; }

    public int MaxGap { get; }

    /// <summary>The first row at which every transform has a value.</summary>
    public int FirstRow { get; }

    public int FirstOrigin { get; }

    public int LastOrigin { get; }

    public int Origins => LastOrigin - FirstOrigin + 1;

    public TargetDefinition Definition(int target) => new(Series[target].Transform, Form, Timeline.PeriodsPerYear);

    /// <summary>From observed levels alone, so that a filled value is never scored; NaN if there is none.</summary>
    public double Actual(int target, int origin, int horizon) => Definition(target).Outcome(Series[target].Linear, origin, horizon);

    private static Method[] ReadMethods(SettingTable table)
    {
        string[] known = [.. Method.All.Select(method => method.Name)];
        string[] named = [.. table.List("methods")?.Select(typed => known[table.Match("methods", typed, known)]) ?? known];

        // The order in which they were typed must not make another study.
        return [.. table.Record("methods", [.. known.Where(name => name == Method.Benchmark || named.Contains(name))]).Select(Method.Named)];
    }

    private int? ReadDate(SettingTable table, string key) => table.Text(key) is not { } typed ? null
        : Timeline.Find(typed) ?? throw table.Error(key, $"'{typed}' is not a date of the data, which runs from {Timeline.Label(0)} to {Timeline.Label(Timeline.Length - 1)}.");

    private (int Start, int End) TargetSpan(SettingTable table)
    {
        CodedSeries[] observed = [.. Targets.Select(j => Series[j]).Where(series => series.FirstObserved >= 0)];
        if (observed.Length == 0)
            throw table.Error("target", $"{Series[Targets[0]].Name} has no values.");
        return (Math.Max(Expanding ? FirstRow : 0, observed.Min(series => series.FirstObserved + series.Transform.Reach)), observed.Max(series => series.LastObserved));
    }

    private void CheckWindow(SettingTable table, int start, int end)
    {
        int periods = Math.Max(0, end - start + 1), shortest = Options.FirstRow + Horizons[^1] + FewestTrainingRows;
        if (periods < shortest + Horizons[^1])
        {
            throw table.Error(table.Has("horizons") ? "horizons" : "target", $"the target has {periods} periods once transformed, but horizon {Horizons[^1]} with "
                + $"{Options.YLags} lags needs {shortest + Horizons[^1]}. Use more data, a shorter horizon or fewer --y-lags.");
        }

        if (Window + Horizons[^1] > periods)
        {
            throw table.Error("window", $"a window of {Window} periods leaves nothing to test at horizon {Horizons[^1]}, as the target has {periods} periods "
                + $"once transformed. Use a window of at most {periods - Horizons[^1]}.");
        }

        if (Window < shortest)
        {
            throw table.Error("window", $"a window of {Window} periods leaves fewer than {FewestTrainingRows} rows to train on at horizon {Horizons[^1]} with "
                + $"{Options.YLags} lags. Use a window of at least {shortest}, a shorter horizon or fewer --y-lags.");
        }
    }

    private void CheckOrigins(SettingTable table, int start, int end)
    {
        if (FirstOrigin < start + Window - 1)
            throw table.Error("first-origin", $"the first full window of {Window} periods ends in {Timeline.Label(start + Window - 1)}. Start then or later, or shorten the window.");
        if (LastOrigin < FirstOrigin)
            throw table.Error("last-origin", $"{Timeline.Label(LastOrigin)} is before the first origin, {Timeline.Label(FirstOrigin)}.");
        if (FirstOrigin + Horizons[^1] > end)
        {
            throw table.Error("first-origin", $"the target ends in {Timeline.Label(end)}, so no forecast from {Timeline.Label(FirstOrigin)} on has an outcome at "
                + $"horizon {Horizons[^1]}. Start in {Timeline.Label(end - Horizons[^1])} or earlier.");
        }
    }
}
