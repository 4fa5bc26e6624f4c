using System.CommandLine;
using Armar.Cli.Terminal;
using Armar.Studies.Core;
using Armar.Studies.Documents;

namespace Armar.Cli.Commands;

internal static class InitCommand
{
    private const string Study = "us-inflation.toml";
    private static readonly string[] Files =
    [
        Study,
        "us-macro.csv",
        "us-macro-groups.csv",
        "race.toml",
        "race.R",
        "us-nowcast.toml",
        "us-gdp.csv",
    ];

    public static Command Create(Screen screen)
    {
        var folder = new Argument<string>("DIR") { Description = "Where to write it.", DefaultValueFactory = _ => "." };
        var command = new Command("init", "Write an example study of US inflation, with its data, into a folder.")
        {
            folder,
        };
        command.SetAction(parsed => Write(parsed.GetRequiredValue(folder), screen));
        return command;
    }

    private static int Write(string folder, Screen screen)
    {
        LooseFiles.Save(
            folder,
            [
                .. Files.Select(name =>
                    (
                        name,
                        (Action<TextWriter>)(writer => writer.Write(Embedded.Text(name, typeof(InitCommand).Assembly)))
                    )
                ),
            ]
        );
        string study = folder == "." ? Study : Path.Combine(folder, Study);
        TextLines.Wrap($"Wrote {string.Join(", ", Files)}. Next:").ForEach(screen.Print);
        screen.Print($"  armar backtest {(study.Contains(' ', StringComparison.Ordinal) ? $"\"{study}\"" : study)}");
        return ExitCode.Done;
    }
}
