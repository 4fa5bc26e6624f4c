using Akka.Actor;
using Armar.Actors.Messages;
using Armar.Studies.Runs.Journals;

namespace Armar.Engine.Benchmarks;

/// <summary>Speaks as a worker with two threads and very short units does, and answers every grant at once.</summary>
internal sealed class IdleWorker : ReceiveActor, IWithTimers
{
    private const int Threads = 2,
        Slots = 128;

    private readonly HashSet<UnitId> _holding = [];
    private IActorRef _link = ActorRefs.Nobody;

    public IdleWorker(string name, int numerics, byte[] result)
    {
        Receive<IActorRef>(link =>
        {
            _link = link;
            Timers.StartPeriodicTimer(nameof(Tick), new Tick(), TimeSpan.FromSeconds(1));
        });
        Receive<Tick>(_ =>
            _link.Tell(
                new WorkerReport(
                    name,
                    numerics,
                    Threads,
                    Slots,
                    [.. _holding.Take(Actors.EngineConfig.MostUnitsInMessage)],
                    []
                )
            )
        );
        Receive<WorkReleased>(released => _holding.ExceptWith(released.Units));
        Receive<WorkGranted>(granted =>
        {
            _holding.UnionWith(granted.Units);
            foreach (
                (UnitId unit, Part part) in granted.Units.SelectMany(
                    _ => Part.Split(result),
                    (unit, part) => (unit, part)
                )
            )
            {
                _link.Tell(new ResultPart(name, unit, part, 1e-6, null));
            }
        });
    }

    public ITimerScheduler Timers { get; set; } = null!;

    private sealed record Tick;
}
