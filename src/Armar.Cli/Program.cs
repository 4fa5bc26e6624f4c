using Armar.Cli;

return await new ArmarCommand().RunAsync(args, Console.Out, Console.Error);
