using System.CommandLine;
using Armar.Cli.Client;
using Armar.Cli.Commands;
using Armar.Cli.Terminal;
using Armar.Node.Hosting;
using Armar.Node.Settings;

namespace Armar.Node;

internal static class NodeCommand
{
    public static Command Create(Screen screen)
    {
        var command = new Command(
            "node",
            "Be a coordinator or a worker of a cluster. Each option is also a variable: --http-port is ARMAR_HTTP_PORT."
        );
        var flags = new KeyFlags(command, NodeKeys.All);
        command.SetAction(
            (parsed, cancellation) =>
                NodeHost.RunAsync(
                    new NodeOptions(Variables.Read(NodeKeys.All).Overlaid(flags.Read(parsed))),
                    screen,
                    cancellation
                )
        );
        return command;
    }
}
