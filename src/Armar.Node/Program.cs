using Armar.Cli;
using Armar.Cli.Terminal;
using Armar.Node;

ConsoleEncoding.UseUnicode();
return await new ArmarCommand(NodeCommand.Create).RunAsync(args, Console.Out, Console.Error);
