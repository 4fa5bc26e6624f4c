using Armar.Numerics.Evaluation;
using Armar.Studies.Core;
using Armar.Studies.Evaluation.Significance;
using Armar.Studies.Panels;

namespace Armar.Studies.Evaluation;

/// <summary>The settings of <see cref="EvaluationKeys"/>, checked against the forecasts that they are for.</summary>
internal sealed class EvaluationRules
{
    private const int MostInDetail = 3;
    private const int MostPeriods = 50;

    private readonly SettingTable _table;
    private readonly (int First, int Last) _rows;

    /// <summary>The dates forecast lie from the first of the rows to the last.</summary>
    public EvaluationRules(
        SettingTable table,
        Timeline timeline,
        (int First, int Last) rows,
        string[] targets,
        int[] horizons,
        string[] methods
    )
    {
        _table = table;
        _rows = rows;
        Timeline = timeline;
        Loss loss = table.Read(EvaluationKeys.Loss);
        Periods = ReadRanges(EvaluationKeys.Periods);
        LeftOut = ReadRanges(EvaluationKeys.LeaveOut);
        if (LeftOut.Length > 0 && Rows.All(IsLeftOut))
        {
            string dates = $"{timeline.Label(rows.First)} to {timeline.Label(rows.Last)}";
            throw table.Error(EvaluationKeys.LeaveOut, $"that leaves out every date forecast, from {dates}.");
        }

        string[]? nested = table
            .Read(EvaluationKeys.Nested)
            ?.SelectMany(name => Members(name, methods))
            .Distinct()
            .ToArray();
        Nested = nested ?? [];
        Tests = ReadTests(loss);
        string[]? charted = ReadNames(EvaluationKeys.ChartTargets, targets);
        ChartTargets = charted ?? (targets.Length <= MostInDetail ? targets : targets[..1]);
        ChartHorizons = ReadChartHorizons(horizons);
        Settled =
        [
            EvaluationKeys.Nested.Is(nested),
            EvaluationKeys.ChartTargets.Is(charted),
            EvaluationKeys.Mcs.Is(Tests.Mcs),
        ];
    }

    public IReadOnlyList<Setting> Settled { get; }

    public Timeline Timeline { get; }

    public TestOptions Tests { get; }

    public Loss Loss => Tests.Loss;

    /// <summary>The name of the score that goes with the loss.</summary>
    public string Score =>
        Loss switch
        {
            Loss.Squared => "RMSFE",
            Loss.Absolute => "MAE",
            _ => "pinball loss",
        };

    public string ScoreWithArticle => $"{(Loss == Loss.Pinball ? "a" : "an")} {Score}";

    public DateRange[] Periods { get; }

    public DateRange[] LeftOut { get; }

    /// <summary>The methods that the user says nest the benchmark.</summary>
    public string[] Nested { get; }

    /// <summary>That of the model confidence set, in percent.</summary>
    public int Confidence => Tests.Confidence;

    public string[] ChartTargets { get; }

    public int[] ChartHorizons { get; }

    /// <summary>Those that are not the defaults, in plain words.</summary>
    public IEnumerable<(string Label, string Value)> Description =>
        new (string Label, string Value)[]
        {
            ("loss", Loss == Loss.Squared ? "" : SettingTable.Spell(Loss)),
            ("periods", Names(Periods)),
            ("left out", Names(LeftOut)),
            ("mcs", Tests.Mcs == McsDrawing.Bootstrap ? "by the stationary bootstrap" : ""),
        }.Where(fact => fact.Value.Length > 0);

    private IEnumerable<int> Rows => Enumerable.Range(_rows.First, _rows.Last - _rows.First + 1);

    public static string Names(DateRange[] ranges) => string.Join(", ", ranges.Select(range => range.Label));

    /// <summary>A forecast set without the outcomes that are left out.</summary>
    public ForecastSet Scored(ForecastSet forecastSet) =>
        LeftOut.Length == 0 ? forecastSet : forecastSet.Within(row => !IsLeftOut(row));

    public bool IsCharted(string target, int horizon) =>
        ChartTargets.Contains(target) && ChartHorizons.Contains(horizon);

    private bool IsLeftOut(int row) => Array.Exists(LeftOut, range => range.Covers(Timeline, row));

    private TestOptions ReadTests(Loss loss)
    {
        int mostPaired = _table.Read(EvaluationKeys.AllPairs);
        McsDrawing drawing = _table.Read(EvaluationKeys.Mcs);
        if (_table.Has(EvaluationKeys.McsBlock))
            drawing = McsDrawing.Bootstrap;

        int confidence = _table.Read(EvaluationKeys.McsLevel);
        var draws = new BootstrapOptions
        {
            Draws = _table.Read(EvaluationKeys.McsDraws),
            Block = _table.Read(EvaluationKeys.McsBlock),
            Seed = _table.Read(EvaluationKeys.McsSeed),
        };
        double share = _table.Read(EvaluationKeys.FluctuationWindow);
        return new TestOptions(loss, confidence, drawing, draws, share, mostPaired);
    }

    /// <summary>The method that has a name, or else the members of the grid that has it.</summary>
    private string[] Members(string name, string[] methods)
    {
        string[] members = Array.FindAll(methods, method => method.StartsWith($"{name}(", StringComparison.Ordinal));
        bool isGrid = members.Length > 0 && NameComparer.IndexOf(methods, name) < 0;
        return isGrid ? members : [methods[_table.Match(EvaluationKeys.Nested, name, methods)]];
    }

    private string[]? ReadNames(SettingKey<string[]?> key, string[] names) =>
        _table.Read(key)?.Select(name => names[_table.Match(key, name, names)]).Distinct().ToArray();

    private int[] ReadChartHorizons(int[] horizons)
    {
        SettingKey<int[]?> key = EvaluationKeys.ChartHorizons;
        if (_table.Read(key) is not { } chosen)
            return horizons.Length <= MostInDetail ? horizons : [horizons[0], horizons[^1]];
        string choices = string.Join(", ", horizons);
        return chosen.Except(horizons).ToArray() is [int absent, ..]
            ? throw _table.Error(key, $"there are no forecasts at horizon {absent}. Choose from {choices}.")
            : chosen;
    }

    private DateRange[] ReadRanges(string key)
    {
        if (_table.List(key) is not { } typed)
            return [];
        return typed.Length > MostPeriods
            ? throw _table.Error(key, $"there may be at most {MostPeriods} of these.")
            : [.. typed.Distinct().Select(text => ReadRange(key, text))];
    }

    private DateRange ReadRange(string key, string text)
    {
        string span = $"{Timeline.Label(_rows.First)}..{Timeline.Label(_rows.Last)}";
        if (DateRange.Parse(text, Timeline.Frequency == Frequency.Undated) is not { } range)
            throw Error($"is neither a date nor a range of dates. Write a range as in {span}.");
        if (range.From >= range.Until)
            throw Error("ends before it begins. Put the earlier date first.");
        return Rows.Any(row => range.Covers(Timeline, row))
            ? range
            : throw Error($"holds none of the dates forecast, which are {span}. Correct it or remove it.");

        InputException Error(string problem) => _table.Error(key, $"'{text}' {problem}");
    }
}
