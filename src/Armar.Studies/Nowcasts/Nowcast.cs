using Armar.Studies.Panels;
using Armar.Studies.Runs;

namespace Armar.Studies.Nowcasts;

/// <summary>Nowcasts in this process. It gives the same numbers as <c>armar nowcast</c>.</summary>
public static class Nowcast
{
    /// <summary>Nowcasts from the data's ragged edge, or scores past nowcasts if the options give as-ofs.</summary>
    /// <param name="panel">From <see cref="Panel.ReadAll"/> or <see cref="Panel.Join"/>.</param>
    /// <param name="options">The settings.</param>
    /// <param name="cancellation">Stops it.</param>
    /// <exception cref="InputException">The options do not suit the panel.</exception>
    public static NowcastResult Run(Panel panel, NowcastOptions options, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(panel);
        ArgumentNullException.ThrowIfNull(options);
        panel = panel.AtFrequencyOf(options.Targets);
        if (options.Since is { } earlier)
            panel = EarlierRelease.Attach(panel, [earlier], nameof(options.Since));
        var study = new NowcastStudy(
            FormerDefaults.Apply(options.ToSettings(), NowcastKeys.All, options.Execution.Folder),
            panel,
            Library.Groups(panel, options.Groups),
            options.OwnMethods
        );
        (ISummary summary, RunOutcome outcome) = InProcess.Run(
            study,
            options.Execution,
            stored => NowcastStudy.Declaration.Open(stored),
            cancellation
        );
        return new NowcastResult((NowcastSummary)summary, outcome);
    }
}
