using Armar.Studies.Runs;

namespace Armar.Studies.Forecasts;

/// <summary>A finished forecast's tables.</summary>
public sealed class ForecastResult : StudyResult
{
    internal ForecastResult(RunOutcome outcome)
        : base(outcome) { }

    /// <summary>Each forecast, by scenario, target, horizon and method. forecasts.csv has further columns.</summary>
    public IReadOnlyList<FutureRow> Forecasts => field ??= [.. Table("forecasts.csv").Select(FutureRow.From)];
}
