using Akka.Actor;
using Akka.Configuration;
using Akka.Event;

namespace Armar.Actors;

/// <summary>What every actor system of the engine has in common.</summary>
internal static class EngineConfig
{
    public const string SystemName = "armar";

    /// <summary>The dispatcher for an actor that blocks.</summary>
    public const string DedicatedThread = "armar.dedicated-thread";

    /// <summary>So many units' names fit in a frame, twice over.</summary>
    public const int MostUnitsInMessage = 400;

    public const string Hocon = """
        akka {
          loggers = ["Akka.Logger.Serilog.SerilogLogger, Akka.Logger.Serilog"]
          logger-formatter = "Akka.Logger.Serilog.SerilogLogMessageFormatter, Akka.Logger.Serilog"
          stdout-loglevel = off
          stdout-logger-class = "Armar.Actors.EngineConfig+SilentLogger, Armar.Actors"
          log-dead-letters = off
          log-dead-letters-during-shutdown = off
          scheduler.tick-duration = 25ms
          coordinated-shutdown.run-by-clr-shutdown-hook = off
        }
        armar.dedicated-thread.type = PinnedDispatcher
        """;

    /// <summary>An actor system that opens no port.</summary>
    public static ActorSystem StartLocal(string name) =>
        ActorSystem.Create(name, ConfigurationFactory.ParseString(Hocon));

    /// <summary>
    /// A stopping actor system would otherwise write plain text to standard output, whatever its level.
    /// </summary>
    internal sealed class SilentLogger : MinimalLogger
    {
        protected override void Log(object message) { }
    }
}
