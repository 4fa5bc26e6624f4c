using Akka.Actor;
using Armar.Studies.Runs;

namespace Armar.Actors.Summaries;

/// <summary>
/// Hosts the fold of one run on a coordinator, which computes its tests and selection frequencies. It has a thread to
/// itself, as it waits for the journal and may compute for a long time.
/// </summary>
internal sealed class AggregatorActor : ReceiveActor
{
    public AggregatorActor(ResultFold fold) =>
        Receive<Conclude>(request =>
        {
            try
            {
                Sender.Tell(fold.Conclude(request.Numerics, request.Cancellation));
            }
            catch (Exception error)
            {
                Sender.Tell(new Status.Failure(error));
            }

            Context.Stop(Self);
        });

    public static Task<RunOutcome> ConcludeAsync(
        IActorRefFactory system,
        ResultFold fold,
        int numerics,
        CancellationToken cancellation
    )
    {
        Props props = Props.Create<AggregatorActor>(fold).WithDispatcher(EngineConfig.DedicatedThread);
        IActorRef aggregator = system.ActorOf(props, $"aggregator-{Guid.NewGuid():N}");
        return aggregator.Ask<RunOutcome>(new Conclude(numerics, cancellation), cancellation);
    }

    private sealed record Conclude(int Numerics, CancellationToken Cancellation);
}
