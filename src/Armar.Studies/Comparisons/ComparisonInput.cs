using Armar.Numerics.Algebra;
using Armar.Studies.Core;
using Armar.Studies.Panels;

namespace Armar.Studies.Comparisons;

/// <summary>What a comparison is given. The files are read when they are first asked for.</summary>
internal sealed class ComparisonInput
{
    private readonly Action<int>? _filesRead;

    /// <param name="paths">Files of forecasts, or folders of runs.</param>
    /// <param name="settings">Those of <see cref="ComparisonKeys"/>.</param>
    /// <param name="filesRead">Told their number, after each.</param>
    /// <exception cref="InputException">There is no path, or a key has nothing to apply to.</exception>
    public ComparisonInput(IReadOnlyList<string> paths, SettingTable settings, Action<int>? filesRead = null)
    {
        if (paths.Count == 0)
            throw new InputException("Name a file of forecasts too, or the folder of a run.");
        (Paths, Settings, _filesRead) = ([.. paths.Distinct()], settings, filesRead);
        Runs = [.. Paths.Select(SourceRun.At)];
        if (Actuals is null && ComparisonKeys.OfActuals.FirstOrDefault(key => settings.Has(key.Name)) is { } idle)
            throw settings.Error(idle.Name, "this says how to read --actuals. Name those, or leave it out.");
    }

    public IReadOnlyList<string> Paths { get; }

    public SettingTable Settings { get; }

    /// <summary>For each path, the run that it names, or null.</summary>
    public SourceRun?[] Runs { get; }

    public string? Actuals => Settings.Read(ComparisonKeys.Actuals);

    public ReadOptions ForForecasts =>
        DataKeys.Options(Settings.Without(ComparisonKeys.OfActuals.Select(key => key.Name))) with
        {
            Wanted = [],
        };

    /// <summary>A sheet or a column to skip is meant for the tables of forecasts, unless all are runs.</summary>
    public ReadOptions ForActuals =>
        DataKeys.Options(Runs.Contains(null) ? Settings.Without([DataKeys.Sheet, DataKeys.SkipColumns]) : Settings) with
        {
            Wanted = [],
        };

    /// <exception cref="InputException">One cannot be read as forecasts.</exception>
    public IReadOnlyList<ForecastFile> Files => field ??= ReadFiles();

    /// <summary>The runs are read first, as a survey is converted to their targets.</summary>
    private ForecastFile[] ReadFiles()
    {
        var files = new ForecastFile[Paths.Count];
        List<ForecastFile> ofRuns = [];
        foreach ((int done, int place) in Enumerable.Range(0, Paths.Count).OrderBy(at => Runs[at] is null).Index())
        {
            Cancellation.Check();
            files[place] = new ForecastFile(Paths[place], ForForecasts, Settings.Read(ComparisonKeys.Level), ofRuns);
            if (Runs[place] is not null)
                ofRuns.Add(files[place]);
            _filesRead?.Invoke(done + 1);
        }

        return files;
    }
}
