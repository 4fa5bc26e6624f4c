namespace Armar.Studies.Runs;

/// <summary>A study that can take some of its results from earlier runs, and so give the same bytes sooner.</summary>
internal interface IReusingStudy : IStudy
{
    /// <summary>The names of the methods that have taken some result from an earlier study so far.</summary>
    IReadOnlyList<string> Reused { get; }

    /// <summary>Whether it has every result of an earlier study, so that nothing is lost if it replaces that.</summary>
    bool Extends(IStudy earlier);

    /// <summary>Takes from an earlier study whatever the two share. It is called before any unit is computed.</summary>
    /// <param name="earlier">Of any kind.</param>
    /// <param name="resultOf">Its stored result for a unit, or null. Thread-safe.</param>
    /// <param name="redo">Which results are not to be taken.</param>
    /// <returns>The names of the methods that they share.</returns>
    IReadOnlyList<string> Reuse(IStudy earlier, Func<string, byte[]?> resultOf, Redo redo);
}
