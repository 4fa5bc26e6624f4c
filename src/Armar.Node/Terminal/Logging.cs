using System.Globalization;
using Serilog;
using Serilog.Events;

namespace Armar.Node.Terminal;

internal static class Logging
{
    /// <summary>Akka's logger writes to Serilog's global one.</summary>
    public static void ToText(bool verbose) =>
        Log.Logger = new LoggerConfiguration()
            .MinimumLevel.Is(verbose ? LogEventLevel.Information : LogEventLevel.Warning)
            .WriteTo.Console(
                outputTemplate: "{Timestamp:HH:mm:ss} {Level:w}: {Message:lj}{NewLine}{Exception}",
                formatProvider: CultureInfo.InvariantCulture,
                standardErrorFromLevel: LogEventLevel.Verbose
            )
            .CreateLogger();
}
