using Armar.Cli;
using Armar.Node;

return await new ArmarCommand(NodeCommand.Create).RunAsync(args, Console.Out, Console.Error);
