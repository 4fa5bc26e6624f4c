using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Serialization;

namespace Armar.Actors.Clustering;

/// <summary>
/// Takes the place of each of Akka's serializers that builds whatever type a message names, or that the engine has no
/// use for. Strict serialization stops only the sending of such messages.
/// </summary>
internal sealed class ClosedSerializer(ExtendedActorSystem system, int id) : SerializerWithStringManifest(system)
{
    /// <summary>
    /// Those of JSON, any protobuf and remote deployment; then those that Akka.Cluster.Hosting adds, of persistence,
    /// publish-subscribe, distributed data, sharding, the cluster client and streams; and reliable delivery's.
    /// </summary>
    public static IReadOnlyList<int> Ids { get; } = [1, 2, 3, 7, 8, 9, 11, 12, 13, 15, 30, 36];

    public override int Identifier => id;

    public override string Manifest(object o) => throw Refusal();

    public override byte[] ToBinary(object obj) => throw Refusal();

    public override object FromBinary(byte[] bytes, string manifest) => throw Refusal();

    private static SerializationException Refusal() => new("Only registered messages may travel between nodes.");
}
