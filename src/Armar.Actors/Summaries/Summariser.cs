using Akka.Actor;
using Armar.Studies.Core;
using Armar.Studies.Runs;
using Armar.Studies.Runs.Journals;

namespace Armar.Actors.Summaries;

/// <summary>
/// Feeds a run's results to its aggregators in plan order. It writes nothing, so it can always be done again.
/// </summary>
internal static class Summariser
{
    /// <summary>Folds what a journal holds now. <paramref name="query"/> runs a read, wherever that is kept.</summary>
    public static async Task<RunOutcome> FoldStoredAsync(
        IActorRefFactory system,
        Func<Func<Journal, object>, Task<object>> query,
        string run,
        IStudy study,
        CancellationToken cancellation
    )
    {
        UnitPlan plan = study.Plan();
        var stored = (StoredUnits)await query(journal => journal.Units(run, plan.IndexOf));
        var record = (RunRecord[])await query(journal => journal.Runs().Where(known => known.Id == run).ToArray());
        int numerics = record.FirstOrDefault()?.Numerics ?? StudyDefinition.NumericsVersion;
        var results = new PlannedResults(plan, async units =>
            (List<UnitResult>)await query(journal => journal.Read(run, units))
        );
        return await FoldAsync(system, study, numerics, results.StoredAsync(stored), cancellation);
    }

    public static async Task<RunOutcome> FoldAsync(
        IActorRefFactory system,
        IStudy study,
        int numerics,
        IAsyncEnumerable<List<UnitResult>> batches,
        CancellationToken cancellation
    )
    {
        ISummary summary = study.StartSummary();
        IActorRef[] aggregators =
        [
            .. summary.Aggregators.Select(aggregator =>
                system.ActorOf(AggregatorActor.For(aggregator), $"{aggregator.Name}-{Guid.NewGuid():N}")
            ),
        ];
        var failed = new List<(string, string)>();
        int done = 0;
        try
        {
            await foreach (List<UnitResult> batch in batches)
            {
                var results = new List<byte[]>(batch.Count);
                foreach ((UnitId unit, byte[] bytes, string? failure) in batch)
                {
                    if (failure is null)
                        results.Add(bytes);
                    else
                        failed.Add((unit.Name, failure));
                }

                done += results.Count;
                await TellAll(new FoldResults(results));
            }

            await TellAll(new FinishFold());
        }
        finally
        {
            Array.ForEach(aggregators, aggregator => aggregator.Tell(PoisonPill.Instance));
        }

        return new RunOutcome(study, summary.Conclude(), study.Plan().Count, done, failed) { Numerics = numerics };

        Task TellAll(object message) =>
            Task.WhenAll(aggregators.Select(aggregator => aggregator.Ask<Folded>(message, cancellation)));
    }
}
