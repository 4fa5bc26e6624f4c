using Armar.Studies.Core;
using Armar.Studies.Panels;
using Armar.Studies.Runs;

namespace Armar.Studies.Forecasts;

/// <summary>Forecasts the future in this process. It gives the same numbers as <c>armar forecast</c>.</summary>
public static class Forecast
{
    /// <summary>Forecasts from the latest data, with intervals from the errors at earlier origins.</summary>
    /// <exception cref="InputException">The options do not suit the panel.</exception>
    public static ForecastResult Run(Panel panel, ForecastOptions options, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(panel);
        ArgumentNullException.ThrowIfNull(options);
        string? folder = options.Execution.Folder;
        SettingTable settings = options.ToSettings().With(new Setting(FolderReader.Out, folder));
        var study = new ForecastStudy(
            FormerDefaults.Apply(settings, ForecastStudy.Keys, folder),
            panel,
            Library.Groups(panel, options.Groups),
            options.OwnMethods
        );
        (_, RunOutcome outcome) = InProcess.Run(
            study,
            options.Execution,
            stored => ForecastStudy.Declaration.Open(stored),
            cancellation
        );
        return new ForecastResult(outcome);
    }
}
