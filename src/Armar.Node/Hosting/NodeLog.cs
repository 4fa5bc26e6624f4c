using System.Collections.Concurrent;
using System.Globalization;
using Serilog;
using Serilog.Core;
using Serilog.Events;
using Serilog.Formatting.Compact;
using Serilog.Formatting.Display;

namespace Armar.Node.Hosting;

/// <summary>A node's log: Armar's events, and the warnings of its libraries.</summary>
internal static class NodeLog
{
    public static void Start(bool json) =>
        Log.Logger = new LoggerConfiguration()
            .MinimumLevel.Override("Microsoft", LogEventLevel.Warning)
            .MinimumLevel.Override("Yarp", LogEventLevel.Error)
            .Filter.With(new LibraryFilter())
            .WriteTo.Console(
                json
                    ? new RenderedCompactJsonFormatter()
                    : new MessageTemplateTextFormatter(
                        "{Timestamp:HH:mm:ss} {Level:w}: {Message:lj}{NewLine}{Exception}",
                        CultureInfo.InvariantCulture
                    ),
                standardErrorFromLevel: LogEventLevel.Verbose
            )
            .CreateLogger();

    /// <summary>While a peer is away, Akka repeats itself every second, so each source is heard seldom.</summary>
    private sealed class LibraryFilter : ILogEventFilter
    {
        private static readonly TimeSpan Interval = TimeSpan.FromSeconds(30);

        private readonly ConcurrentDictionary<(string, LogEventLevel), DateTimeOffset> _last = [];

        public bool IsEnabled(LogEvent logEvent)
        {
            if (
                logEvent.Properties.GetValueOrDefault(Constants.SourceContextPropertyName)
                    is not ScalarValue { Value: string source }
                || source.StartsWith("Armar.", StringComparison.Ordinal)
            )
            {
                return true;
            }
            if (
                logEvent.Level < LogEventLevel.Warning
                || IsHangUp(logEvent)
                || logEvent.Timestamp - _last.GetValueOrDefault((source, logEvent.Level)) < Interval
            )
            {
                return false;
            }
            _last[(source, logEvent.Level)] = logEvent.Timestamp;
            return true;
        }

        /// <summary>Akka reports even an orderly farewell as an error. A lost peer is logged as unreachable.</summary>
        private static bool IsHangUp(LogEvent logEvent) =>
            $"{logEvent.Exception?.GetType().Name} {logEvent.RenderMessage(CultureInfo.InvariantCulture)}".Contains(
                "EndpointDisassociatedException",
                StringComparison.Ordinal
            );
    }
}
