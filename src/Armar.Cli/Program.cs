using Armar.Cli;
using Armar.Cli.Terminal;

ConsoleEncoding.UseUnicode();
return await new ArmarCommand().RunAsync(args, Console.Out, Console.Error);
