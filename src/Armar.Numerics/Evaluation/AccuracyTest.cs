namespace Armar.Numerics.Evaluation;

/// <summary>How a forecast error is scored.</summary>
public enum Loss
{
    /// <summary>Its square.</summary>
    Squared,

    /// <summary>Its absolute value.</summary>
    Absolute,

    /// <summary>
    /// The mean quantile loss over the probabilities 0.1 to 0.9. For a point forecast alone that is half the absolute
    /// error, so a test that is given only errors finds what it does by <see cref="Absolute"/>.
    /// </summary>
    Pinball,
}

/// <summary>The outcome of a test between two sets of forecasts.</summary>
/// <param name="Statistic">Null where the test is undefined.</param>
/// <param name="PValue">To ten significant digits; null where the test is undefined.</param>
/// <param name="Note">Why the test is undefined, or what it had to do differently; empty otherwise.</param>
public sealed record AccuracyTest(double? Statistic, double? PValue, string Note)
{
    internal static AccuracyTest Undefined(string reason) => new(null, null, $"undefined: {reason}");

    internal static AccuracyTest TooFew(int forecasts, int overlap) =>
        Undefined($"{forecasts} forecasts are too few{(overlap > 1 ? $" when {overlap} of them overlap" : "")}");

    /// <summary>The same result with a further note, unless it is undefined.</summary>
    internal AccuracyTest Noted(string note) =>
        note.Length == 0 || PValue is null ? this : this with { Note = Note.Length == 0 ? note : $"{Note}; {note}" };

    internal static AccuracyTest Unvarying(double difference) =>
        Undefined(difference == 0 ? "the losses are identical" : "the losses differ by a constant");
}
