namespace Armar.Studies.Runs;

/// <summary>Counts the failed fits of users' code while a run goes on, for its progress. Not thread-safe.</summary>
internal sealed class FailureTally
{
    private const int MostCauses = 3;

    private readonly HashSet<string> _causes = [];

    public long Count { get; private set; }

    /// <summary>The latest of the first few causes.</summary>
    public string? Warning { get; private set; }

    public void Add(IEnumerable<Fit> fits)
    {
        foreach (Fit fit in fits.Where(fit => fit.HasFailedInCode))
        {
            Count++;
            if (_causes.Count < MostCauses && _causes.Add(fit.Cause))
                Warning = $"A fit of {fit.Method} has failed, as {fit.Cause}.";
        }
    }
}
