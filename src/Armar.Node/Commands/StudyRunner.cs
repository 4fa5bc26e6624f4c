using Armar.Actors.Local;
using Armar.Node.Terminal;
using Armar.Studies;
using Armar.Studies.Reports;
using Armar.Studies.Settings;

namespace Armar.Node.Commands;

/// <summary>Takes any study from its definition to its files and printed tables.</summary>
internal sealed class StudyRunner
{
    private readonly Screen _screen;
    private readonly string? _out;
    private readonly int _workers;

    public StudyRunner(SettingTable settings, Screen screen)
    {
        SettingTable table = settings.Fresh();
        (_screen, _out, _workers) = (screen, table.Text("out"), table.Int("workers", Environment.ProcessorCount, 1, 1024));
        if (_out is "")
            throw table.Error("out", "name a folder.");
        Logging.ToText(table.Switch("verbose"));
    }

    public static IReadOnlyList<SettingKey> Keys { get; } =
    [
        new("out", "DIR", "The folder for the journal and the tables (one under armar-runs).", KeyShape.Path),
        new("workers", "N", "Threads that compute (one for each core)."),
        new("verbose", "", "Log what the engine does.", KeyShape.Switch),
    ];

    public async Task<int> RunAsync(IStudy study, string name, CancellationToken cancellation)
    {
        using var folder = RunFolder.Open(_out ?? Path.Combine("armar-runs", $"{name}-{study.Definition.Fingerprint[..8]}"), study);
        _screen.Print(study.Title, study.Description);
        await using var engine = new LocalEngine(study, folder.OpenJournal);
        await ProgressDisplay.ShowAsync(_screen, progress => engine.ComputeAsync(folder.Run, _workers, progress, cancellation));
        return Deliver(await engine.SummariseAsync(folder.Run, cancellation), folder.Path);
    }

    private int Deliver(RunOutcome outcome, string folder)
    {
        try
        {
            outcome.Save(folder);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return _screen.Fail($"The tables could not be written. {error.Message.TrimEnd('.')}. The results are safe in the journal: mend that and run the same command again.", ExitCode.Failed);
        }

        return OutcomeDisplay.Show(_screen, outcome, folder);
    }
}
