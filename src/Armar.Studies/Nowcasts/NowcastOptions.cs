using Armar.Studies.Backtests;
using Armar.Studies.Core;
using Armar.Studies.Evaluation;
using Armar.Studies.Methods.Users;
using Armar.Studies.Origins;
using Armar.Studies.Origins.Keys;
using Armar.Studies.Panels;
using Armar.Studies.Runs;

namespace Armar.Studies.Nowcasts;

/// <summary>A nowcast's settings. Whatever is left null takes the same default as on the command line.</summary>
public sealed record NowcastOptions
{
    /// <summary>The series to nowcast, which share one frequency.</summary>
    public required IReadOnlyList<string> Targets { get; init; }

    /// <summary>If given, past nowcasts are scored, made this many months after each period's last month.</summary>
    public IReadOnlyList<int>? AsOf { get; init; }

    /// <summary>The first period that is scored, such as <c>2005-Q1</c>.</summary>
    public string? FirstDate { get; init; }

    /// <summary>The last.</summary>
    public string? LastDate { get; init; }

    /// <summary>The months from a period's last month until its value is published, for every series.</summary>
    public int? PublicationLag { get; init; }

    /// <summary>The same by series, over <see cref="PublicationLag"/>.</summary>
    public IReadOnlyDictionary<string, int>? PublicationLags { get; init; }

    /// <summary>An earlier release, to tell what has moved the nowcast since.</summary>
    public Panel? Since { get; init; }

    /// <summary>Method specs and combinations, as in a backtest; <c>auto</c> if null.</summary>
    public IReadOnlyList<string>? Methods { get; init; }

    /// <summary>
    /// Methods of your own. Each runs with its defaults, unless <see cref="Methods"/> has a spec for it.
    /// </summary>
    public IReadOnlyList<IForecastMethod> OwnMethods { get; init; } = [];

    /// <summary>How the series that are finer than the targets are used.</summary>
    public Aggregation? Aggregate { get; init; }

    /// <summary>The same by series, over <see cref="Aggregate"/>.</summary>
    public IReadOnlyDictionary<string, Aggregation>? Aggregations { get; init; }

    /// <summary>The most periods of the target in a window.</summary>
    public int? Window { get; init; }

    /// <summary>
    /// Transform codes by series, over the panel's own. Unit-root tests choose for a series with neither.
    /// </summary>
    public IReadOnlyDictionary<string, int>? Transforms { get; init; }

    /// <summary>Series that are not predictors.</summary>
    public IReadOnlyList<string>? Exclude { get; init; }

    /// <summary>Dates or ranges that no fit or interval learns from, such as <c>2020-03..2020-09</c>.</summary>
    public IReadOnlyList<string>? Outliers { get; init; }

    /// <summary>The intervals' coverage in percent. The first gives each row's bounds.</summary>
    public IReadOnlyList<int>? Levels { get; init; }

    /// <summary>For a target with releases, the one that past nowcasts are scored against.</summary>
    public OutcomeRelease? Outcomes { get; init; }

    /// <summary>How past nowcasts are tested and shown.</summary>
    public EvaluationOptions Evaluation { get; init; } = new();

    /// <summary>Groups by series, for what moved the nowcast.</summary>
    public IReadOnlyDictionary<string, string>? Groups { get; init; }

    /// <summary>Any option by its study key, such as <c>["warm-up"] = true</c>. It wins over a property.</summary>
    public IReadOnlyDictionary<string, object>? Keys { get; init; }

    /// <summary>The folder, the threads and the progress reports.</summary>
    public ExecutionOptions Execution { get; init; } = new();

    internal SettingTable ToSettings() =>
        Library.Settings(
            NowcastKeys.All,
            [
                (DesignKeys.Target, Targets),
                (NowcastKeys.AsOf, AsOf),
                (NowcastKeys.FirstDate, FirstDate),
                (NowcastKeys.LastDate, LastDate),
                (
                    DesignKeys.PublicationLag,
                    Library.Pairs(PublicationLags).Concat(PublicationLag is { } lag ? [$"{lag}"] : [])
                ),
                (DesignKeys.Methods, Methods),
                (DesignKeys.Aggregate, DesignKeys.Rules(Aggregate, Aggregations)),
                (DesignKeys.Window, Window),
                (DesignKeys.Transform, Library.Pairs(Transforms)),
                (DesignKeys.Exclude, Exclude),
                (DesignKeys.Outliers, Outliers),
                (DesignKeys.Levels, Levels),
                (DesignKeys.Outcomes, Outcomes),
                .. Evaluation.Values(),
            ],
            Keys
        );
}
