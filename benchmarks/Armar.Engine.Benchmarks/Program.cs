// A simulation of a large cluster: a real coordinator, and real worker nodes in this process whose units only sleep.
// The arguments are the nodes, the threads of each, a unit's milliseconds, its result's bytes, and the seconds to run.
// With "restart" and a number of units, it measures a coordinator's start late in such a run instead.
using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Text.Json.Nodes;
using Armar.Actors.Clustering;
using Armar.Engine.Benchmarks;

const int Units = 10_000_000;
if (args is ["restart", ..])
{
    await LateRestart.MeasureAsync(Argument(1, Units));
    return;
}

int nodes = Argument(0, 50);
int threads = Argument(1, 20);
int unitMilliseconds = Argument(2, 80);
int resultBytes = Argument(3, 4500);
int seconds = Argument(4, 20);

// Real nodes would each have a thread pool of their own.
ThreadPool.SetMinThreads(nodes + Environment.ProcessorCount, Environment.ProcessorCount);

var study = new SleepingStudy(TimeSpan.FromMilliseconds(unitMilliseconds), resultBytes);
TimeSpan stableAfter = ClusterConfig.AdvisedStableAfter(nodes + 1);
using var bytes = new SocketBytes();
using var coordinator = new CoordinatorProcess((int)stableAfter.TotalSeconds);
await coordinator.UntilWorkersAsync(0);
for (int started = 1; started <= nodes; started++)
{
    StartWorker();
    if (started % 5 == 0 || started == nodes)
        await coordinator.UntilWorkersAsync(started);
}

long submitted = Stopwatch.GetTimestamp();
TimeSpan idle = coordinator.ProcessorTime;
string run = await coordinator.SubmitAsync(Units);
while ((int)(await coordinator.GetAsync(run))["done"]! == 0)
    await Task.Delay(20);
Console.WriteLine(
    $"A run of {Units:N0} units had its first result stored after {SecondsSince(submitted):F2} s, "
        + $"and {(coordinator.ProcessorTime - idle).TotalSeconds:F2} s of the coordinator's CPU"
);

// The first seconds go to compiling, and to learning how long a unit takes.
await Task.Delay(TimeSpan.FromSeconds(10));
Sample before = await SampleAsync();
await Task.Delay(TimeSpan.FromSeconds(seconds));
Sample after = await SampleAsync();
JsonNode status = await coordinator.GetAsync(run);
await coordinator.CancelAsync(run);

double elapsed = Stopwatch.GetElapsedTime(before.Time, after.Time).TotalSeconds;
int done = after.Done - before.Done;
double used = (after.Busy - before.Busy).TotalSeconds / (elapsed * nodes * threads);
double wire = await bytes.TotalAsync() / (int)status["done"]!;
Console.WriteLine($"{nodes} nodes of {threads} threads, units of {unitMilliseconds} ms and {resultBytes:N0} bytes");
Console.WriteLine($"{done / elapsed:N0} units journalled a second, {status["retried"]} retried");
Console.WriteLine($"{used:P1} of the threads' time inside units");
Console.WriteLine($"{done * unitMilliseconds / 1000.0 / (elapsed * nodes * threads):P1} of the ideal rate");
Console.WriteLine(
    $"{(after.Coordinator - before.Coordinator).TotalMicroseconds / done:F0} µs of the coordinator's CPU a unit"
);
Console.WriteLine($"{(after.Busiest - before.Busiest).TotalMicroseconds / done:F0} µs of that on its busiest thread");
Console.WriteLine($"{(after.Workers - before.Workers).TotalMicroseconds / done:F0} µs of the workers' CPU a unit");
Console.WriteLine($"{wire:N0} bytes on the wire a unit, gossip included");
Console.WriteLine($"{coordinator.PeakBytes >> 20} MiB at the coordinator's peak");
if (!CoordinatorProcess.UsesSqlite)
    await coordinator.DeleteAsync(run);

int Argument(int place, int fallback) =>
    args.Length > place ? int.Parse(args[place], CultureInfo.InvariantCulture) : fallback;

static double SecondsSince(long timestamp) => Stopwatch.GetElapsedTime(timestamp).TotalSeconds;

void StartWorker()
{
    NodeAddress address = CoordinatorProcess.FreeAddress();
    var settings = new NodeSettings(address, IPAddress.Loopback, [coordinator.Address], threads, _ => study)
    {
        StableAfter = stableAfter,
    };
    _ = new ClusterNode(settings).RunAsync(CancellationToken.None);
}

async Task<Sample> SampleAsync()
{
    int stored = (int)(await coordinator.GetAsync(run))["done"]!;
    return new Sample(
        Stopwatch.GetTimestamp(),
        stored,
        study.Busy,
        coordinator.ProcessorTime,
        coordinator.BusiestThreadTime,
        Environment.CpuUsage.TotalTime
    );
}

/// <summary>The counters at one moment. The last three are processor times.</summary>
internal sealed record Sample(
    long Time,
    int Done,
    TimeSpan Busy,
    TimeSpan Coordinator,
    TimeSpan Busiest,
    TimeSpan Workers
);
