using System.Collections.Concurrent;
using System.Diagnostics.Tracing;

namespace Armar.Engine.Benchmarks;

/// <summary>What this process's sockets have sent and received, without the headers of TCP and IP.</summary>
internal sealed class SocketBytes : EventListener
{
    private readonly ConcurrentDictionary<string, double> _counters = [];

    /// <summary>The runtime publishes its counters once a second.</summary>
    public async Task<double> TotalAsync()
    {
        await Task.Delay(TimeSpan.FromSeconds(2));
        return _counters["bytes-sent"] + _counters["bytes-received"];
    }

    protected override void OnEventSourceCreated(EventSource eventSource)
    {
        if (eventSource.Name == "System.Net.Sockets")
        {
            EnableEvents(
                eventSource,
                EventLevel.Informational,
                EventKeywords.All,
                new Dictionary<string, string?> { ["EventCounterIntervalSec"] = "1" }
            );
        }
    }

    protected override void OnEventWritten(EventWrittenEventArgs eventData)
    {
        if (
            eventData.Payload is [IDictionary<string, object> counter]
            && counter.TryGetValue("Mean", out object? value)
        )
        {
            _counters[(string)counter["Name"]] = (double)value;
        }
    }
}
