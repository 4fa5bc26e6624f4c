namespace Armar.Studies.Runs;

/// <summary>A run whose results a study may take.</summary>
/// <param name="Study">Of the same kind, on any data.</param>
/// <param name="ResultOf">Its stored result for a unit, or null. Thread-safe.</param>
/// <param name="Redo">Which of its results are not to be taken.</param>
internal sealed record EarlierRun(IStudy Study, Func<string, byte[]?> ResultOf, Redo Redo);

/// <summary>What earlier runs hold of a unit.</summary>
/// <param name="Bytes">In the terms of the study that takes it, so that it is of use without those runs.</param>
/// <param name="Forecasts">How many it spares computing.</param>
/// <param name="Methods">The names of their methods.</param>
internal sealed record HeadStart(byte[] Bytes, long Forecasts, IEnumerable<string> Methods);

/// <summary>
/// A study that takes a forecast from an earlier run if the method is the same, and all that its origin could see. It
/// then gives the same bytes sooner.
/// </summary>
internal interface IReusingStudy : IStudy
{
    /// <summary>Whether it forecasts the future, and so scores nothing.</summary>
    bool IsLive { get; }

    /// <summary>Gives the bytes of a unit's head start, on any thread. They are empty if it has none.</summary>
    Func<string, byte[]> HeadStarts { get; set; }

    /// <summary>Whether it has every result of an earlier study, so that nothing is lost if it replaces that.</summary>
    bool Extends(IStudy earlier);

    /// <summary>Adds a run for <see cref="Gather"/> to look in.</summary>
    /// <returns>Why its settings leave the two nothing in common; null if they may have.</returns>
    string? Consult(EarlierRun run);

    /// <summary>Thread-safe.</summary>
    HeadStart Gather(string unit);

    /// <summary>How many forecasts a unit's result holds. Combinations, which cost nothing, do not count.</summary>
    long CountForecasts(byte[] result);
}
