using System.Runtime.CompilerServices;
using Armar.Actors.Clustering;
using Armar.Actors.Messages;
using Armar.Actors.Summaries;
using Armar.Cli.Client;
using Armar.Studies.Catalog;
using Armar.Studies.Runs;
using Armar.Studies.Runs.Journals;
using Microsoft.AspNetCore.Http;

namespace Armar.Node.Api;

/// <summary>
/// Reads one run from the coordinator's journal, a little at a time so that its writes never wait long.
/// </summary>
internal sealed class StoredRun(ClusterNode node, RunStatus status)
{
    private const int MostInBatch = 64;
    private const int BytesInBatch = 1 << 20;

    public RunStatus Status => status;

    public static ApiException Absent(string run) =>
        new(
            StatusCodes.Status404NotFound,
            $"The cluster has no run '{run}'. 'armar status', or GET /api/runs, lists those that it has."
        );

    /// <summary>For a run whose tables may be too large for memory, and cannot be written.</summary>
    public static ApiException NoRoom(string run, Exception error) =>
        new(
            StatusCodes.Status507InsufficientStorage,
            $"The coordinator's temporary folder cannot take the run's files. {error.Message.TrimEnd('.')}. "
                + $"'armar fetch {run}' makes them on your own machine."
        );

    public async Task<byte[]> DefinitionAsync(CancellationToken cancellation) =>
        await ReadAsync(journal => journal.Study(status.Id) ?? [], cancellation) is { Length: > 0 } bytes
            ? bytes
            : throw Absent(status.Id);

    public async Task<IStudy> StudyAsync(CancellationToken cancellation) =>
        StudyKinds.Open(await DefinitionAsync(cancellation));

    /// <summary>The names are made as they are sent, for a run may have millions.</summary>
    public async Task<UnitNames> UnitsAsync(CancellationToken cancellation)
    {
        UnitPlan plan = (await StudyAsync(cancellation)).Plan();
        StoredUnits stored = await ReadAsync(journal => journal.Units(status.Id, plan.IndexOf), cancellation);
        return new UnitNames(status.Numerics, stored.Indices().Select(index => plan[index]));
    }

    /// <summary>Those of the units that are stored, failed ones too, in the order asked for.</summary>
    public async IAsyncEnumerable<UnitResult> ResultsAsync(
        string[] units,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        int batchSize = 1;
        int largest = 0;
        for (int next = 0; next < units.Length; )
        {
            string[] some = units[next..Math.Min(units.Length, next + batchSize)];
            next += some.Length;
            foreach (UnitResult result in await ReadAsync(journal => journal.Read(status.Id, some), cancellation))
            {
                largest = Math.Max(largest, result.Bytes.Length);
                yield return result;
            }

            // The next results are probably about as large as those so far.
            batchSize = Math.Clamp(BytesInBatch / (largest + 1), 1, Math.Min(MostInBatch, 4 * batchSize));
        }
    }

    /// <summary>The stored results, folded in unit order by the code that folds a local run's.</summary>
    public async Task<RunOutcome> FoldAsync(CancellationToken cancellation)
    {
        IStudy study = await StudyAsync(cancellation);
        UnitPlan plan = study.Plan();
        StoredUnits stored = await ReadAsync(journal => journal.Units(status.Id, plan.IndexOf), cancellation);
        var fold = new ResultFold(study, stored.Contains, Read);
        try
        {
            return await AggregatorActor.ConcludeAsync(node.Home, fold, status.Numerics, cancellation);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw NoRoom(status.Id, error);
        }

        List<UnitResult> Read(List<string> units) =>
            ReadAsync(journal => journal.Read(status.Id, units), cancellation).GetAwaiter().GetResult();
    }

    private async Task<T> ReadAsync<T>(Func<Journal, T> query, CancellationToken cancellation)
        where T : notnull =>
        (T)await node.AskCoordinatorAsync(new QueryJournal(journal => query(journal)), cancellation);
}
