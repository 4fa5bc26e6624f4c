namespace Armar.Actors;

/// <summary>What every actor system of the engine has in common.</summary>
internal static class EngineConfig
{
    public const string SystemName = "armar";

    /// <summary>The dispatcher for an actor that blocks.</summary>
    public const string OwnThread = "armar.own-thread";

    /// <summary>So many units' names fit in a frame, twice over.</summary>
    public const int MostUnitsInMessage = 400;

    public const string Hocon = """
        akka {
          loggers = ["Akka.Logger.Serilog.SerilogLogger, Akka.Logger.Serilog"]
          logger-formatter = "Akka.Logger.Serilog.SerilogLogMessageFormatter, Akka.Logger.Serilog"
          stdout-loglevel = off
          log-dead-letters = off
          log-dead-letters-during-shutdown = off
          scheduler.tick-duration = 25ms
          coordinated-shutdown.run-by-clr-shutdown-hook = off
        }
        armar.own-thread.type = PinnedDispatcher
        """;
}
