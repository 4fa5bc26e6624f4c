using Armar.Node;

return await Cli.RunAsync(args, Console.Out, Console.Error);
