using System.Net;
using Akka.Actor;
using Akka.Cluster;
using Akka.Cluster.Tools.Singleton;
using Armar.Actors.Clustering;
using Armar.Actors.Messages;
using Armar.Studies.Runs.Journals;

namespace Armar.Actors.Tests.Clustering;

/// <summary>Whole nodes in this process, which talk over loopback.</summary>
[Trait("Category", "Slow")]
public sealed class ClusterNodeTests : IAsyncLifetime, IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly CancellationTokenSource _end = new(TimeSpan.FromMinutes(3));
    private readonly List<(ClusterNode Node, Task<string> Run)> _nodes = [];

    [Fact]
    public async Task Studies_and_results_larger_than_a_frame_cross_the_network()
    {
        var study = new ToyStudy(4, dataBytes: 1_000_000)
        {
            Result = unit => [.. Enumerable.Range(0, 400_000).Select(i => (byte)(i + unit[0]))],
        };
        ClusterNode coordinator = await StartCoordinatorAsync(study);
        byte[] fetched = null;
        _ = Start(Settings(coordinator.Address) with { OpenStudy = bytes => (fetched = bytes) is null ? null : study });

        await coordinator.AskCoordinatorAsync(new AwaitRun("r"), _end.Token);

        var results =
            (List<UnitResult>)
                await coordinator.AskCoordinatorAsync(
                    new QueryJournal(journal => journal.Read("r", [.. ToyStudy.Names(4)])),
                    _end.Token
                );
        Assert.Equal(study.Definition.ToBytes(), fetched);
        Assert.Equal(ToyStudy.Names(4).Select(study.Result), results.Select(result => result.Bytes));
    }

    [Fact]
    public async Task A_worker_with_other_numerics_stops_with_the_reason()
    {
        ClusterNode coordinator = await StartCoordinatorAsync(new ToyStudy(1));
        Assert.Contains(
            "its numerics are version 999",
            await Start(Settings(coordinator.Address) with { Numerics = 999 }),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task A_coordinator_waits_for_a_journal_that_cannot_be_opened_yet()
    {
        int attempts = 0;
        ClusterNode coordinator = await StartCoordinatorAsync(new ToyStudy(1), () =>
            ++attempts < 3 ? throw new JournalException("away") : OpenJournal()
        );
        Assert.Equal((3, 0), (attempts, coordinator.Rejoins));
    }

    [Fact]
    public async Task A_coordinator_that_finds_the_journal_taken_goes_to_look_for_the_other_cluster()
    {
        int attempts = 0;
        ClusterNode coordinator = await StartCoordinatorAsync(
            new ToyStudy(1),
            () => ++attempts == 1 ? throw new JournalException("taken") { IsTaken = true } : OpenJournal(),
            rejoins: 1
        );
        Assert.Equal(
            RunState.Running,
            ((RunStatus)await coordinator.AskCoordinatorAsync(new GetRun("r"), _end.Token)).State
        );
    }

    [Fact]
    public async Task A_coordinator_that_hands_over_to_another_cluster_goes_to_look_for_it()
    {
        await using Incarnation incarnation = await FoundAsync("journal", new Timeouts());

        // What a standby sends to the address of a coordinator that it has given up, where a new one may live by now.
        Type request = typeof(ClusterSingletonManager).Assembly.GetType("Akka.Cluster.Tools.Singleton.HandOverToMe");
        SystemOf(incarnation).ActorSelection("/user/engine").Tell(Activator.CreateInstance(request, nonPublic: true));

        Assert.Equal("it has handed over to another coordinator", await incarnation.Ended.WaitAsync(_end.Token));
    }

    [Fact]
    public async Task A_node_leaves_a_cluster_that_waits_for_a_member_of_another()
    {
        await using Incarnation stalled = await FoundAsync("one", new() { Tick = TimeSpan.FromMilliseconds(50) });
        await using Incarnation astray = await FoundAsync("other", new Timeouts());

        // The request to join that a coordinator sends just before it gives up and founds a cluster of its own.
        Member member = Cluster.Get(SystemOf(astray)).SelfMember;
        Type join = typeof(Cluster).Assembly.GetType("Akka.Cluster.InternalClusterAction+Join");
        object request = Activator.CreateInstance(join, member.UniqueAddress, member.Roles, member.AppVersion);
        SystemOf(stalled).ActorSelection("/system/cluster/core/daemon").Tell(request);

        Assert.Equal("a member takes no part in this cluster", await stalled.Ended.WaitAsync(_end.Token));
        Assert.Contains(stalled.Membership.Members(), found => found.Address == astray.Address);
        Assert.False(astray.Ended.IsCompleted);
    }

    [Fact]
    public async Task The_members_of_a_sound_cluster_come_to_agree()
    {
        await using Incarnation coordinator = await FoundAsync("journal", new Timeouts());
        await using var worker = new Incarnation(Settings(coordinator.Address), worker: null);

        while (!worker.Membership.IsUp || !worker.Membership.IsAgreed || !coordinator.Membership.IsAgreed)
            await Task.Delay(50, _end.Token);

        Assert.Equal(["up", "up"], coordinator.Membership.Members().Select(member => member.Status));
    }

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        await _end.CancelAsync();
        foreach ((ClusterNode node, Task run) in _nodes)
        {
            await run;
            await node.DisposeAsync();
        }
    }

    public void Dispose()
    {
        _end.Dispose();
        _folder.Dispose();
    }

    private static NodeSettings Settings(params NodeAddress[] coordinators) =>
        new(new NodeAddress("127.0.0.1", 0), IPAddress.Loopback, coordinators, 1, _ =>
            throw new InvalidOperationException()
        );

    private static ActorSystem SystemOf(Incarnation incarnation) =>
        ((ActorRefWithCell)incarnation.Link).Underlying.System;

    private async Task<Incarnation> FoundAsync(string journal, Timeouts timeouts)
    {
        var coordinator = new CoordinatorSettings(() => SqliteJournal.Open(_folder[journal]), _ => null, timeouts);
        var incarnation = new Incarnation(Settings() with { Coordinator = coordinator, Timeouts = timeouts }, null);
        while (incarnation.Serving is null)
            await Task.Delay(50, _end.Token);
        return incarnation;
    }

    private SqliteJournal OpenJournal() => SqliteJournal.Open(_folder[SqliteJournal.FileName]);

    private Task<string> Start(NodeSettings settings)
    {
        var node = new ClusterNode(settings);
        _nodes.Add((node, Task.Run(() => node.RunAsync(_end.Token))));
        return _nodes[^1].Run;
    }

    private async Task<ClusterNode> StartCoordinatorAsync(
        ToyStudy study,
        Func<Journal> openJournal = null,
        int rejoins = 0
    )
    {
        _ = Start(
            Settings() with
            {
                Threads = 0,
                OpenStudy = _ => study,
                Coordinator = new(openJournal ?? OpenJournal, _ => study, new Timeouts()),
            }
        );
        ClusterNode node = _nodes[^1].Node;
        while (node.Rejoins < rejoins || !node.IsServing)
            await Task.Delay(50, _end.Token);
        await node.AskCoordinatorAsync(new SubmitRun("r", study.Definition.ToBytes()), _end.Token);
        return node;
    }
}
