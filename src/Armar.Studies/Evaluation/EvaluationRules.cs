using Armar.Numerics.Evaluation;
using Armar.Studies.Core;
using Armar.Studies.Panels;

namespace Armar.Studies.Evaluation;

/// <summary>The settings of <see cref="EvaluationKeys"/>, checked against the forecasts that they will judge.</summary>
internal sealed class EvaluationRules
{
    private const int MostInDetail = 3,
        MostPeriods = 50;

    /// <summary>The dates forecast lie from the first of the rows to the last.</summary>
    public EvaluationRules(
        SettingTable table,
        Timeline timeline,
        (int First, int Last) rows,
        string[] targets,
        int[] horizons
    )
    {
        Timeline = timeline;
        Loss = table.Read(EvaluationKeys.Loss);
        (Periods, LeftOut) = (Ranges(table, "periods", rows), Ranges(table, "leave-out", rows));
        if (LeftOut.Length > 0 && Enumerable.Range(rows.First, rows.Last - rows.First + 1).All(IsLeftOut))
        {
            throw table.Error(
                "leave-out",
                $"that leaves out every date forecast, from {timeline.Label(rows.First)} to {timeline.Label(rows.Last)}."
            );
        }

        Confidence = table.Read(EvaluationKeys.McsLevel);
        Bootstrap = new BootstrapOptions
        {
            Draws = table.Read(EvaluationKeys.McsDraws),
            Block = table.Read(EvaluationKeys.McsBlock),
            Seed = table.Read(EvaluationKeys.McsSeed),
        };
        FluctuationShare = table.Read(EvaluationKeys.FluctuationWindow);

        ChartTargets =
            table.List("chart-targets") is { } typed
                ? table.Record(
                    "chart-targets",
                    [
                        .. typed
                            .Select(name =>
                                targets.Contains(name) ? name : targets[table.Match("chart-targets", name, targets)]
                            )
                            .Distinct(),
                    ]
                )
            : targets.Length <= MostInDetail ? targets
            : targets[..1];
        ChartHorizons =
            table.Ints("chart-horizons", 1, horizons[^1]) is { } chosen ? table.Record("chart-horizons", chosen)
            : horizons.Length <= MostInDetail ? horizons
            : [horizons[0], horizons[^1]];
        if (Array.Find(ChartHorizons, horizon => !horizons.Contains(horizon)) is > 0 and int absent)
        {
            throw table.Error(
                "chart-horizons",
                $"there are no forecasts at horizon {absent}. Choose from {string.Join(", ", horizons)}."
            );
        }
    }

    public Timeline Timeline { get; }

    public Loss Loss { get; }

    /// <summary>The name of the score that goes with the loss.</summary>
    public string Score => Loss == Loss.Squared ? "RMSFE" : "MAE";

    public DateRange[] Periods { get; }

    public DateRange[] LeftOut { get; }

    /// <summary>That of the model confidence set, in percent.</summary>
    public int Confidence { get; }

    public BootstrapOptions Bootstrap { get; }

    public double FluctuationShare { get; }

    public string[] ChartTargets { get; }

    public int[] ChartHorizons { get; }

    /// <summary>Those that are not the defaults, in plain words.</summary>
    public IEnumerable<(string Label, string Value)> Description =>
        new[]
        {
            ("loss", Loss == Loss.Squared ? "" : SettingTable.Spell(Loss)),
            ("periods", Names(Periods)),
            ("left out", Names(LeftOut)),
        }.Where(fact => fact.Item2.Length > 0);

    public static string Names(DateRange[] ranges) => string.Join(", ", ranges.Select(range => range.Label));

    /// <summary>A forecast set without the outcomes that are left out.</summary>
    public ForecastSet Scored(ForecastSet forecastSet) =>
        LeftOut.Length == 0 ? forecastSet : forecastSet.Within(row => !IsLeftOut(row));

    public bool IsCharted(string target, int horizon) =>
        ChartTargets.Contains(target) && ChartHorizons.Contains(horizon);

    private bool IsLeftOut(int row) => Array.Exists(LeftOut, range => range.Covers(Timeline, row));

    private DateRange[] Ranges(SettingTable table, string key, (int First, int Last) rows)
    {
        if (table.List(key) is not { } typed)
            return [];
        if (typed.Length > MostPeriods)
            throw table.Error(key, $"there may be at most {MostPeriods} of these.");
        string span = $"{Timeline.Label(rows.First)}..{Timeline.Label(rows.Last)}";
        return Array.ConvertAll(table.Record(key, [.. typed.Distinct()]), text =>
            DateRange.Parse(text, Timeline.Frequency == Frequency.Undated) switch
            {
                null => throw table.Error(
                    key,
                    $"'{text}' is neither a date nor a range of dates. Write a range as in {span}."
                ),
                { } range when range.From >= range.Until => throw table.Error(
                    key,
                    $"'{text}' ends before it begins. Put the earlier date first."
                ),
                { } range
                    when Enumerable
                        .Range(rows.First, rows.Last - rows.First + 1)
                        .Any(row => range.Covers(Timeline, row)) => range,
                _ => throw table.Error(
                    key,
                    $"'{text}' holds none of the dates forecast, which are {span}. Correct it or remove it."
                ),
            }
        );
    }
}
