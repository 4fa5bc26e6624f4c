using Armar.Studies.Backtests;
using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Origins.Windows;
using Armar.Studies.Panels.Reading;

namespace Armar.Studies.Comparisons;

/// <summary>Brings several files' forecasts together by target, horizon and date.</summary>
internal sealed class ForecastPool
{
    /// <summary>Outcomes may differ by this share of their range, as one file may have rounded them.</summary>
    private const double Rounding = 0.005;

    private readonly IReadOnlyList<ForecastFile> _files;
    private readonly ForecastCalendar _calendar;
    private readonly string _soleTarget;

    /// <summary>For each method, the files that give it and its name in each.</summary>
    private readonly Dictionary<string, Dictionary<ForecastFile, string>> _sources = [];

    /// <summary>The new name of each method whose name a later folder uses for different forecasts.</summary>
    private readonly Dictionary<string, string> _labels = [];

    /// <summary>Letter case counts, as one file's AR need not be another's ar.</summary>
    private readonly Dictionary<string, string> _spellings = new(NameComparer.SameCase);

    /// <summary>A value may be published late in some rounds, but the nowcasts of one as-of are one case.</summary>
    private readonly Dictionary<(string Target, int AsOf), int> _nowcastHorizons = [];

    /// <exception cref="InputException">The files contradict themselves or each other.</exception>
    public ForecastPool(IReadOnlyList<ForecastFile> files, ForecastCalendar calendar, OutcomeRelease wanted)
    {
        _files = files;
        _calendar = calendar;
        _soleTarget = SoleTarget(files);
        foreach (ForecastFile file in files.Where(file => file is { Run.IsNowcast: true }))
        {
            for (int position = 0; position < file.Length; position++)
                At(file, position);
        }

        ForecastCase[] nowcast = [.. Occasions.Keys];
        foreach (ForecastFile file in files)
            Add(file, Renamed(file));
        foreach ((string name, string label) in _labels)
            Rename(name, label);
        LeaveOutOtherAsOfs(nowcast);
        if (files.Any(file => file.HasFirstReleases))
        {
            Notes.AddRange(
                Occasions
                    .Keys.GroupBy(one => one.Target)
                    .Select(cases => FirstReleases.Choose(cases.Key, cases.SelectMany(At), wanted))
                    .OfType<string>()
            );
        }
        foreach ((ForecastCase one, Dictionary<int, Occasion> occasions) in Occasions)
            CheckOutcomes(one.Target, [.. occasions.Values.Where(occasion => occasion.HasOutcome)]);
    }

    /// <summary>By case, then by date.</summary>
    public Dictionary<ForecastCase, Dictionary<int, Occasion>> Occasions { get; } = [];

    /// <summary>In the order in which they first appear.</summary>
    public List<string> Methods { get; } = [];

    public List<string> Notes { get; } = [];

    /// <summary>
    /// What to do about forecasts in other units, if a backtest's folder is there to convert them by.
    /// </summary>
    public string ConversionAdvice =>
        _files.Any(file => file.Run is { IsBacktest: true })
        && _files.Any(file => file is { Run: null, IsConverted: false })
            ? " If they are the series' levels, --from-levels converts them to the backtest's target. If they are "
                + "compounded rates of growth, --compounded does."
            : "";

    private ILookup<string, ForecastCase> CasesByTarget =>
        field ??= Occasions.Keys.OrderBy(one => (one.AsOf ?? int.MaxValue, one.Horizon)).ToLookup(one => one.Target);

    /// <summary>The target of the rows that name none.</summary>
    /// <exception cref="InputException">It could be any of several.</exception>
    public static string SoleTarget(IReadOnlyList<ForecastFile> files)
    {
        string[] named = [.. files.SelectMany(file => file.Targets ?? []).Distinct()];
        if (named.Length > 1 && files.FirstOrDefault(file => file.Targets is null) is { } unnamed)
        {
            throw new InputException(
                $"{unnamed.Path}: it has no column 'target', and the other files forecast {Figures.Some(named)}. "
                    + "Add that column."
            );
        }

        return named.FirstOrDefault("target");
    }

    /// <summary>In the order of their dates.</summary>
    public Occasion[] At(ForecastCase one) => [.. Occasions[one].Values.OrderBy(occasion => occasion.Date)];

    /// <summary>By as-of, and then by horizon.</summary>
    public IEnumerable<ForecastCase> CasesOf(string target) => CasesByTarget[target];

    /// <summary>What each run that has forecasts in a case says that they measure.</summary>
    public IEnumerable<(SourceRun Run, TargetDefinition Definition)> Definitions(ForecastCase one) =>
        from run in Occasions[one]
            .Values.SelectMany(occasion => occasion.Forecasts.Values, (_, forecast) => forecast.File.Run)
            .Distinct()
        let definition = run?.Definition(one.Target, _calendar.Timeline.RowsPerYear)
        where definition is not null
        select (run, definition.Value);

    /// <summary>A name that several folders use stands for the first folder's method.</summary>
    public string Labelled(string name) => _labels.GetValueOrDefault(name, name);

    /// <summary>Whether a run that made both methods' forecasts says that the one nests the other.</summary>
    public bool Nests(string method, string other) =>
        _sources.TryGetValue(other, out Dictionary<ForecastFile, string>? others)
        && _sources[method]
            .Any(source =>
                others.TryGetValue(source.Key, out string? nested)
                && source.Key.Run?.Nests(source.Value, nested) is true
            );

    /// <summary>
    /// Numbers that a spreadsheet has cut to fifteen digits, or a program to ten, are still the same.
    /// </summary>
    private static bool AreSame(double first, double second) => Math.Abs(first - second) <= 1e-9 * Math.Abs(first);

    private IEnumerable<(string Method, GivenForecast Forecast)> ForecastsAt(ForecastFile file, int position) =>
        from column in file.Forecasts
        where !double.IsNaN(column.Values[position])
        select (FirstSpelling(file.Methods?[position] ?? column.Heading), new GivenForecast(file, column, position));

    private string FirstSpelling(string method) => _spellings.TryAdd(method, method) ? method : _spellings[method];

    /// <summary>New names for the methods whose forecasts differ from an earlier file's of the same name.</summary>
    private Dictionary<string, string> Renamed(ForecastFile file)
    {
        Dictionary<string, string> renamed = [];
        for (int position = 0; position < file.Length && Methods.Count > 0; position++)
        {
            Occasion occasion = At(file, position);
            foreach ((string method, GivenForecast forecast) in ForecastsAt(file, position))
            {
                bool differs =
                    occasion.Forecasts.TryGetValue(method, out GivenForecast earlier)
                    && !AreSame(earlier.Value, forecast.Value);
                if (!differs || renamed.ContainsKey(method))
                    continue;
                if (file.IsInFolder && earlier.File.IsInFolder && !_labels.ContainsKey(method))
                    _labels[method] = Label(method, earlier.File);
                renamed[method] = Label(method, file);
            }
        }

        if (renamed.Count > 0)
        {
            Notes.Add(
                $"{file.Path} has other forecasts than an earlier file under the same names, so they are called "
                    + $"{Figures.Some(renamed.Values)}."
            );
        }

        return renamed;
    }

    private string Label(string method, ForecastFile file)
    {
        bool isAmbiguous = file.IsInFolder && _files.Count(other => other.ShortName == file.ShortName) > 1;
        string source = isAmbiguous ? Path.GetDirectoryName(file.Path)! : file.ShortName;
        string label = $"{method} ({source})";
        for (int copy = 2; _sources.ContainsKey(label) || _labels.ContainsValue(label); copy++)
            label = $"{method} ({source} {copy})";
        return label;
    }

    private void Rename(string name, string label)
    {
        Methods[Methods.IndexOf(name)] = label;
        _sources[label] = _sources[name];
        foreach (Occasion occasion in Occasions.Values.SelectMany(byDate => byDate.Values))
        {
            if (occasion.Forecasts.Remove(name, out GivenForecast forecast))
                occasion.Forecasts[label] = forecast;
        }
    }

    private void Add(ForecastFile file, Dictionary<string, string> renamed)
    {
        for (int position = 0; position < file.Length; position++)
        {
            Occasion occasion = At(file, position);
            double actual = file.Actuals?[position] ?? double.NaN;
            if (!double.IsNaN(actual) && (occasion.Outcomes.Count == 0 || occasion.Outcomes[^1].Value != actual))
                occasion.Outcomes.Add((actual, file, position));
            if (double.IsNaN(occasion.MaseScale))
                occasion.MaseScale = file.MaseScales?[position] ?? double.NaN;
            foreach ((string method, GivenForecast forecast) in ForecastsAt(file, position))
                Add(occasion, renamed.GetValueOrDefault(method, method), method, forecast);
        }
    }

    private void Add(Occasion occasion, string method, string nameInFile, GivenForecast forecast)
    {
        if (!_sources.TryGetValue(method, out Dictionary<ForecastFile, string>? sources))
        {
            _sources[method] = sources = [];
            Methods.Add(method);
        }

        sources[forecast.File] = nameInFile;
        if (occasion.Forecasts.TryAdd(method, forecast) || AreSame(occasion.Forecasts[method].Value, forecast.Value))
            return;
        string advice = forecast.File.Targets is null
            ? "If they are of different series, name those in a column 'target'. Else remove one."
            : "Remove one, or give them different methods.";
        throw new InputException(
            $"{forecast.Place}: {ReadingNotes.Quote(method)} has another forecast for the same target, horizon and "
                + $"date at {occasion.Forecasts[method].Place}. {advice}"
        );
    }

    private Occasion At(ForecastFile file, int position)
    {
        (int origin, int date, int horizon) = _calendar.Locate(file, position);
        string target = file.Targets?[position] ?? _soleTarget;
        ForecastCase one = (int?)file.AsOfs?[position] is { } asOf
            ? new(target, _nowcastHorizons.GetOrAdd((target, asOf), _ => horizon), asOf)
            : new(target, horizon, null);
        Occasion occasion = Occasions.GetOrAdd(one, _ => []).GetOrAdd(date, _ => new Occasion(origin, date));
        int knownThrough = _calendar.KnownThrough(file, position, date) ?? (origin - (file.Run?.Lag(target) ?? 0));
        occasion.KnownThrough = Math.Min(occasion.KnownThrough, knownThrough);
        return occasion;
    }

    /// <summary>A table may have more as-ofs than the nowcast that it is set beside.</summary>
    private void LeaveOutOtherAsOfs(ForecastCase[] ofRuns)
    {
        HashSet<string> targets = [.. ofRuns.Select(one => one.Target)];
        ForecastCase[] others =
        [
            .. Occasions.Keys.Where(one => one.AsOf is not null && targets.Contains(one.Target)).Except(ofRuns),
        ];
        Array.ForEach(others, one => Occasions.Remove(one));
        string[] named = Array.ConvertAll(others, one => $"{one.Target} at {one.Heading}");
        if (others.Length > 0)
            Notes.Add($"Left out, as no run has nowcasts at them: {Figures.Some(named)}.");
    }

    private void CheckOutcomes(string target, Occasion[] known)
    {
        double range = known.Length == 0 ? 0 : known.Max(one => one.Outcome) - known.Min(one => one.Outcome);
        foreach (Occasion occasion in known)
        {
            (double first, ForecastFile file, int position) = occasion.Outcomes[0];
            int odd = occasion.Outcomes.FindIndex(other =>
                Math.Abs(other.Value - first) > Rounding * range && !AreSame(first, other.Value)
            );
            if (odd < 0)
                continue;
            (double value, ForecastFile oddFile, int oddPosition) = occasion.Outcomes[odd];
            throw new InputException(
                $"{oddFile.Place(oddPosition)}: the outcome of {ReadingNotes.Quote(target)} for "
                    + $"{_calendar.Timeline.Label(occasion.Date)} is {(Cell)value}, but {(Cell)first} at "
                    + $"{file.Place(position)}. Forecasts can be compared only if they are of the same thing, in the "
                    + $"same units. If they are, leave one file's outcomes empty.{ConversionAdvice}"
            );
        }
    }
}
