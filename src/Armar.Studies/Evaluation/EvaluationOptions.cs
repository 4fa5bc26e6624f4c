using Armar.Studies.Core;

namespace Armar.Studies.Evaluation;

/// <summary>How forecasts are tested and shown. Whatever is left null takes the same default as on the command line.</summary>
public sealed record EvaluationOptions
{
    /// <summary>Sub-periods to evaluate apart as well, such as <c>2007..2009</c>.</summary>
    public IReadOnlyList<string>? Periods { get; init; }

    /// <summary>The confidence of the model confidence set, in percent.</summary>
    public int? McsLevel { get; init; }

    /// <summary>Its number of draws.</summary>
    public int? McsDraws { get; init; }

    /// <summary>The mean length of its bootstrap's blocks.</summary>
    public int? McsBlock { get; init; }

    /// <summary>The seed of its draws.</summary>
    public int? McsSeed { get; init; }

    /// <summary>The share of the forecasts in the fluctuation test's rolling window.</summary>
    public double? FluctuationWindow { get; init; }

    /// <summary>The targets that the report shows in detail.</summary>
    public IReadOnlyList<string>? ChartTargets { get; init; }

    /// <summary>The horizons that it shows in detail.</summary>
    public IReadOnlyList<int>? ChartHorizons { get; init; }

    internal (SettingKey, object?)[] Values() =>
        [
            (EvaluationKeys.Periods, Periods),
            (EvaluationKeys.McsLevel, McsLevel),
            (EvaluationKeys.McsDraws, McsDraws),
            (EvaluationKeys.McsBlock, McsBlock),
            (EvaluationKeys.McsSeed, McsSeed),
            (EvaluationKeys.FluctuationWindow, FluctuationWindow),
            (EvaluationKeys.ChartTargets, ChartTargets),
            (EvaluationKeys.ChartHorizons, ChartHorizons),
        ];
}
