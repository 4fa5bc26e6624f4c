namespace Armar.Studies.Nowcasts;

/// <summary>A row of news.csv. The rows of one target and date add up to today's nowcast.</summary>
/// <param name="Target">The series nowcast.</param>
/// <param name="Date">The period.</param>
/// <param name="Method">The method's name.</param>
/// <param name="Part"><c>earlier-nowcast</c>, <c>new-values</c>, <c>revisions</c> or <c>refitting</c>.</param>
/// <param name="Series">Whose new values or revisions; empty for the other parts.</param>
/// <param name="Group">Its group; empty if it has none.</param>
/// <param name="Impact">In the nowcast's units.</param>
public sealed record NewsRow(
    string Target,
    string Date,
    string Method,
    string Part,
    string Series,
    string Group,
    double Impact
);
