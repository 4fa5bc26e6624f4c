using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Configuration;
using Akka.Serialization;

namespace Armar.Actors.Clustering;

/// <summary>
/// Takes the place of each of Akka's serializers that builds whatever type a message names.
/// Turning off allow-unregistered-types stops only the sending of such messages.
/// </summary>
internal abstract class ClosedSerializer(ExtendedActorSystem system, int id) : SerializerWithStringManifest(system)
{
    public override int Identifier => id;

    public override string Manifest(object o) => throw Refusal();

    public override byte[] ToBinary(object obj) => throw Refusal();

    public override object FromBinary(byte[] bytes, string manifest) => throw Refusal();

    private static SerializationException Refusal() => new("Only registered messages may travel between nodes.");

    internal sealed class Json : ClosedSerializer
    {
        /// <summary>Akka passes the settings of the serializer that this replaces.</summary>
        public Json(ExtendedActorSystem system, Config settings)
            : base(system, 1) { }
    }

    internal sealed class Protobuf(ExtendedActorSystem system) : ClosedSerializer(system, 2);

    internal sealed class RemoteDeployment(ExtendedActorSystem system) : ClosedSerializer(system, 3);
}
