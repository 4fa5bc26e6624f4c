using Akka.Actor;

namespace Armar.Actors.Local;

/// <summary>
/// Parent of a local run's coordinator. On one machine a journal error ends the run, and the user hears why.
/// </summary>
internal sealed class Guardian : ReceiveActor
{
    private readonly Action<Exception> _failed;

    public Guardian(Props coordinator, Action<Exception> failed)
    {
        _failed = failed;
        ReceiveAny(Context.ActorOf(coordinator, "coordinator").Forward);
    }

    protected override SupervisorStrategy SupervisorStrategy() =>
        new OneForOneStrategy(
            0,
            -1,
            Decider.From(error =>
            {
                _failed(error);
                return Directive.Stop;
            }),
            loggingEnabled: false
        );
}
