namespace Armar.Studies.Core;

/// <summary>The kinds of warning. Programs rely on their names, in kebab case, so never rename one.</summary>
internal enum WarningCode
{
    // The run.
    RunFailed,
    Unfinished,
    OtherNumerics,
    IdleKey,
    Imprecise,

    // The data.
    Reading,
    UnreadableTable,
    NonStationary,
    CodeChosen,
    UnsuitableCode,
    UnitsChanged,
    Seasonal,
    GapsFilled,
    LeftOutIncomplete,
    LeftOutConstant,
    NotExamined,
    UnusedOutliers,
    OutlierAtOrigin,
    NoPredictors,
    NoTimelyPredictors,
    ValuesHeldBack,
    RunsAhead,
    OverduePeriod,
    EarlyOrigin,
    TargetLeftOut,

    // The fits.
    FailedFits,
    FailedWarmUp,
    WildForecast,
    PathEnd,
    SkippedOrigins,
    NoIntervals,
    NoQuantiles,
    NoProbabilities,
    FewPaths,
    NoScenario,
    BoundInferred,
    OutsideBounds,
    NoEstimate,
    NoNews,
    RoundsDiffer,

    // The evaluation.
    AssumedQuantity,
    AlreadyPublished,
    DatesDropped,
    MethodAbsent,
    FewForecasts,
    Miscoverage,
    UnpairedTests,
    EmptyPeriod,
    NoRmsfe,
    NoRelativeScore,
    NoMase,
    NoNaiveBenchmark,
    FellBack,
    FutureIgnored,
    KnownMissing,
}

internal static class WarningCodes
{
    public static Severity Severity(this WarningCode code) =>
        code switch
        {
            WarningCode.RunFailed => Core.Severity.Error,
            WarningCode.Reading or WarningCode.CodeChosen or WarningCode.GapsFilled => Core.Severity.Note,
            WarningCode.FellBack or WarningCode.RoundsDiffer => Core.Severity.Note,
            WarningCode.IdleKey or WarningCode.UnusedOutliers or WarningCode.UnpairedTests => Core.Severity.Note,
            _ => Core.Severity.Caution,
        };
}
