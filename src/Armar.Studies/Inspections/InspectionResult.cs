using Armar.Numerics.Arma;
using Armar.Studies.Runs;

namespace Armar.Studies.Inspections;

/// <summary>One series, as an inspection finds it.</summary>
/// <param name="Series">Its name.</param>
/// <param name="First">The date of its first value; empty if it has none.</param>
/// <param name="Last">The date of its last.</param>
/// <param name="Gaps">The missing periods between the two.</param>
/// <param name="Transform">The transform code that was applied.</param>
/// <param name="Autocorrelation">At lag one, of its latest window after that transform; NaN if it has none.</param>
/// <param name="Filter">The order of the ARMA filter chosen for that window.</param>
/// <param name="FilteredAutocorrelation">The autocorrelation that the filter leaves.</param>
/// <param name="Remark">What is wrong with it, or an empty text.</param>
/// <param name="IsSeasonal">Whether a test finds a seasonal pattern in that window.</param>
public sealed record SeriesRow(
    string Series,
    string First,
    string Last,
    int Gaps,
    int Transform,
    double Autocorrelation,
    ArmaOrder? Filter,
    double FilteredAutocorrelation,
    string Remark,
    bool IsSeasonal
);

/// <summary>A finished inspection's tables.</summary>
public sealed class InspectionResult : StudyResult
{
    internal InspectionResult(PanelInspection inspection, Prewhitening prewhitening, RunOutcome outcome)
        : base(outcome)
    {
        Pairs = prewhitening.Pairs.Largest;
        Series = Array.ConvertAll(inspection.Profiles, profile => new SeriesRow(
            profile.Series.Name,
            inspection.Date(profile.First),
            inspection.Date(profile.Last),
            profile.Gaps,
            profile.Series.Transform.Code,
            profile.Autocorrelation,
            prewhitening.Order(profile),
            prewhitening.AutocorrelationLeft(profile),
            profile.Remark,
            profile.IsSeasonal
        ));
    }

    /// <summary>Every series, in the panel's order.</summary>
    public IReadOnlyList<SeriesRow> Series { get; }

    /// <summary>The most correlated pairs, the largest first.</summary>
    public IReadOnlyList<PairRow> Pairs { get; }
}
