using System.CommandLine;
using Armar.Node.Terminal;
using Armar.Studies;

namespace Armar.Node.Commands;

internal static class InitCommand
{
    private const string Study = "us-inflation.toml";
    private static readonly string[] Files = [Study, "us-macro.csv", "us-macro-groups.csv"];

    public static Command Create(Screen screen)
    {
        var folder = new Argument<string>("DIR") { Description = "Where to write it.", DefaultValueFactory = _ => "." };
        var command = new Command("init", "Write an example study of US inflation, with its data, into a folder.") { folder };
        command.SetAction(parsed => Write(parsed.GetRequiredValue(folder), screen));
        return command;
    }

    private static int Write(string folder, Screen screen)
    {
        (string Path, byte[] Bytes)[] files = [.. Files.Select(name => (Path.Combine(folder, name), Embedded(name)))];
        if (files.FirstOrDefault(file => File.Exists(file.Path) && !File.ReadAllBytes(file.Path).AsSpan().SequenceEqual(file.Bytes)).Path is { } changed)
            throw new InputException($"{changed} exists and differs from the example. Nothing was written. Name another folder.");
        if (File.Exists(folder) || folder.Length == 0)
            throw new InputException($"'{folder}' is not a folder.");
        Directory.CreateDirectory(folder);
        Array.ForEach(files, file => File.WriteAllBytes(file.Path, file.Bytes));

        string study = folder == "." ? Study : files[0].Path;
        screen.Print($"Wrote {string.Join(", ", Files)}. Next:");
        screen.Print($"  armar backtest {(study.Contains(' ', StringComparison.Ordinal) ? $"\"{study}\"" : study)}");
        return ExitCode.Done;
    }

    private static byte[] Embedded(string name)
    {
        using Stream stream = typeof(InitCommand).Assembly.GetManifestResourceStream(name)!;
        byte[] bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
