using Akka.Actor;
using Armar.Studies.Runs;

namespace Armar.Actors.Summaries;

internal sealed record FoldResults(IReadOnlyList<byte[]> Results);

internal sealed record FinishFold;

internal sealed record Folded;

/// <summary>Runs one of a study's aggregators. It answers every message, with success or with the error.</summary>
internal sealed class AggregatorActor : ReceiveActor
{
    public AggregatorActor(IAggregator aggregator)
    {
        Receive<FoldResults>(fold =>
            Answer(() =>
            {
                foreach (byte[] result in fold.Results)
                    aggregator.Add(result);
            })
        );
        Receive<FinishFold>(_ => Answer(aggregator.Finish));
    }

    public static Props For(IAggregator aggregator) =>
        Props.Create<AggregatorActor>(aggregator).WithDispatcher(EngineConfig.OwnThread);

    private void Answer(Action work)
    {
        try
        {
            work();
            Sender.Tell(new Folded());
        }
        catch (Exception error)
        {
            Sender.Tell(new Status.Failure(error));
        }
    }
}
