using System.Net;
using System.Runtime.Serialization;
using System.Text;
using Akka.Serialization;
using Akka.TestKit.Xunit2;
using Armar.Actors.Clustering;
using Armar.Actors.Messages;
using Armar.Studies.Runs.Journals;

namespace Armar.Actors.Tests.Clustering;

public class WireTests()
    : TestKit(ClusterConfig.Start(new NodeSettings(new NodeAddress("127.0.0.1", 0), IPAddress.Loopback, [], 0, null)))
{
    private static readonly UnitId[] Units = [new("r", "2008-01"), new("r", "é #1-5"), new("s", "")];

    private static readonly IWorkMessage[] Messages =
    [
        new WorkerReport("w", 1, 2, 3, Units, Units[..1]),
        new WorkerReport("w", 1, 2, 3, [], [])
        {
            SharesThreads = true,
            AllowsCode = true,
            Memory = 1L << 40,
            Declined = new Dictionary<string, string> { ["r"] = "why" },
        },
        new ResultBatch([new("w", Units[0], Part.Of([1], 0), 0.5, null), new("w", Units[1], Part.Of([], 0), 0, "e")]),
        new WorkReleased(Units) { TakesBatches = false },
        new WorkerLeaving("w"),
        new ResultPart("w", Units[0], Part.Of([1, 2, 3], 1), 0.5, null),
        new ResultPart("w", Units[0], Part.Of([], 0), 0, ""),
        new StudyWanted("r", 96_000),
        new StudyWanted("r", 0, ""),
        new StudyPart("r", Part.Of([4], 0), "7"),
        new WorkGranted(Units),
        new WorkGranted(Units) { RunsWithBlocks = ["s"] },
        new WorkGranted(Units) { Terms = [new CodeTerms("r", "first", [0, 2])] },
        new WorkGranted(Units) { People = new Dictionary<string, string[]> { ["r"] = ["", "ann"] } },
        new WorkReleased([]),
        new StudyPart("r", Part.Of([4], 0)),
        new WorkerRefused("why"),
    ];

    [Fact]
    public void Every_message_of_the_conversation_arrives_as_it_was_sent()
    {
        IEnumerable<Type> all = typeof(IWorkMessage)
            .Assembly.GetTypes()
            .Where(type => type.IsClass && type.IsAssignableTo(typeof(IWorkMessage)));
        Assert.Equal(all.ToHashSet(), [.. Messages.Select(message => message.GetType())]);
        Assert.All(Messages, message => Assert.Equal(Spell(message), Spell(Deliver(message))));
    }

    [Fact]
    public void Any_other_message_is_not_sent() =>
        Assert.Throws<SerializationException>(() => Deliver(new CancelRun("r")));

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(WorkSerializer.Id)]
    public void No_serializer_builds_a_type_that_a_message_names(int serializer)
    {
        string name = typeof(CancelRun).AssemblyQualifiedName;
        Assert.Throws<SerializationException>(() =>
            Sys.Serialization.Deserialize(
                Encoding.UTF8.GetBytes($$"""{"$type":"{{name}}","Run":"r"}"""),
                serializer,
                name
            )
        );
    }

    [Fact]
    public void Only_the_serializers_that_the_cluster_needs_are_open()
    {
        // Null, bytes, gossip, selections, the singleton, Akka's own small messages, primitives and system messages.
        int[] needed = [0, 4, 5, 6, 14, 16, 17, 22];
        bool IsOpen(int id) =>
            Record.Exception(() => Sys.Serialization.Deserialize([], id, "none"))?.Message is not { } message
            || !(
                message.StartsWith("Only registered", StringComparison.Ordinal)
                || message.StartsWith("Cannot find serializer", StringComparison.Ordinal)
            );

        Assert.Equal(needed, Enumerable.Range(-10, 200).Where(IsOpen));
    }

    [Theory]
    [InlineData(-1, 5)]
    [InlineData(4, 5)]
    [InlineData(0, int.MaxValue)]
    public void A_part_outside_its_whole_is_dropped(int offset, int total) =>
        Assert.Throws<SerializationException>(() => Deliver(new StudyPart("r", new Part(offset, total, new byte[2]))));

    private static string Spell(object message) => System.Text.Json.JsonSerializer.Serialize(message);

    private object Deliver(object message)
    {
        Serializer serializer = Sys.Serialization.FindSerializerFor(message);
        return Sys.Serialization.Deserialize(
            serializer.ToBinary(message),
            serializer.Identifier,
            Serialization.ManifestFor(serializer, message)
        );
    }
}
