using Akka.Actor;
using Armar.Studies.Runs;
using Armar.Studies.Runs.Journals;

namespace Armar.Actors.Summaries;

/// <summary>Reads a run's results in plan order and feeds them to its aggregators. It writes nothing, so it can always be done again.</summary>
internal static class Summariser
{
    /// <summary>Only this many results are in memory at once, however long the run.</summary>
    private const int Batch = 8;

    /// <summary><paramref name="query"/> runs a read against the journal, wherever that is kept.</summary>
    public static async Task<RunOutcome> FoldAsync(
        IActorRefFactory system,
        Func<Func<Journal, object>, Task<object>> query,
        string run,
        IStudy study,
        CancellationToken cancellation
    )
    {
        var stored = (Dictionary<string, string?>)await query(journal => journal.Units(run));
        UnitPlan plan = study.Plan();
        ISummary summary = study.StartSummary();
        IActorRef[] aggregators =
        [
            .. summary.Aggregators.Select(aggregator =>
                system.ActorOf(AggregatorActor.For(aggregator), $"{aggregator.Name}-{Guid.NewGuid():N}")
            ),
        ];
        try
        {
            foreach (
                string[] units in plan.Where(unit => stored.GetValueOrDefault(unit, "absent") is null).Chunk(Batch)
            )
            {
                var results = (List<UnitResult>)await query(journal => journal.Read(run, units));
                await TellAll(new FoldResults(results.ConvertAll(result => result.Bytes)));
            }

            await TellAll(new FinishFold());
        }
        finally
        {
            Array.ForEach(aggregators, aggregator => aggregator.Tell(PoisonPill.Instance));
        }

        (string, string)[] failed =
        [
            .. plan.Where(unit => stored.GetValueOrDefault(unit) is not null).Select(unit => (unit, stored[unit]!)),
        ];
        return new RunOutcome(
            study,
            summary.Conclude(),
            plan.Count,
            plan.Count(stored.ContainsKey) - failed.Length,
            failed
        );

        Task TellAll(object message) =>
            Task.WhenAll(aggregators.Select(aggregator => aggregator.Ask<Folded>(message, cancellation)));
    }
}
