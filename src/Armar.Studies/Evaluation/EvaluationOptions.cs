using Armar.Studies.Core;
using Armar.Studies.Evaluation.Significance;

namespace Armar.Studies.Evaluation;

/// <summary>How forecasts are tested and shown. Whatever is left null takes the command's default.</summary>
public sealed record EvaluationOptions
{
    /// <summary>Sub-periods to evaluate apart as well, such as <c>2007..2009</c>.</summary>
    public IReadOnlyList<string>? Periods { get; init; }

    /// <summary>Further methods that nest the benchmark, and so get the Clark–West test.</summary>
    public IReadOnlyList<string>? Nested { get; init; }

    /// <summary>Every pair of methods is tested, if there are at most this many.</summary>
    public int? AllPairs { get; init; }

    /// <summary>Whether the model confidence set is bootstrapped, as it also is with <see cref="McsBlock"/>.</summary>
    public bool McsBootstrap { get; init; }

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
            (EvaluationKeys.Nested, Nested),
            (EvaluationKeys.AllPairs, AllPairs),
            (EvaluationKeys.Mcs, McsBootstrap ? McsDrawing.Bootstrap : null),
            (EvaluationKeys.McsLevel, McsLevel),
            (EvaluationKeys.McsDraws, McsDraws),
            (EvaluationKeys.McsBlock, McsBlock),
            (EvaluationKeys.McsSeed, McsSeed),
            (EvaluationKeys.FluctuationWindow, FluctuationWindow),
            (EvaluationKeys.ChartTargets, ChartTargets),
            (EvaluationKeys.ChartHorizons, ChartHorizons),
        ];
}
