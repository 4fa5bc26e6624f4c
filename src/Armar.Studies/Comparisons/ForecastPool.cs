using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Panels.Reading;

namespace Armar.Studies.Comparisons;

/// <summary>What the files say of one target at one horizon for one date.</summary>
internal sealed class Occasion(int origin, int date)
{
    public int Origin => origin;

    public int Date => date;

    /// <summary>Each outcome given, with where. The first is the one that is scored against.</summary>
    public List<(double Value, ForecastFile File, int Position)> Outcomes { get; } = new(1);

    public Dictionary<string, (double Value, int Selected, ForecastFile File, int Position)> Forecasts { get; } = [];
}

/// <summary>Brings several files' forecasts together by target, horizon and date.</summary>
internal sealed class ForecastPool
{
    /// <summary>Outcomes may differ by this share of their range, as one file may have rounded them.</summary>
    private const double Rounding = 0.005;

    private readonly ForecastCalendar _calendar;
    private readonly string _soleTarget;
    private readonly HashSet<string> _methods = [];

    /// <exception cref="InputException">The files contradict themselves or each other.</exception>
    public ForecastPool(IReadOnlyList<ForecastFile> files, ForecastCalendar calendar)
    {
        _calendar = calendar;
        string[] named = [.. files.SelectMany(file => file.Targets ?? []).Distinct()];
        _soleTarget = named.FirstOrDefault("target");
        if (named.Length > 1 && files.FirstOrDefault(file => file.Targets is null) is { } unnamed)
        {
            throw new InputException(
                $"{unnamed.Path}: it has no column 'target', and the other files forecast {Figures.Some(named)}. Add that column."
            );
        }
        foreach (ForecastFile file in files)
            Add(file, Renamed(file));
        foreach (((string target, int _), Dictionary<int, Occasion> occasions) in ForecastSets)
            CheckOutcomes(target, occasions.Values);
    }

    /// <summary>By target and horizon, then by date.</summary>
    public Dictionary<(string Target, int Horizon), Dictionary<int, Occasion>> ForecastSets { get; } = [];

    /// <summary>In the order in which they first appear.</summary>
    public List<string> Methods { get; } = [];

    public List<string> Notes { get; } = [];

    private static string MethodAt(ForecastFile file, int position, string heading) =>
        file.Methods?[position] ?? heading;

    /// <summary>Numbers that a spreadsheet has cut to its fifteen digits, or a program to ten, are still the same.</summary>
    private static bool AreSame(double first, double second) => Math.Abs(first - second) <= 1e-9 * Math.Abs(first);

    /// <summary>New names for the methods whose forecasts differ from those that an earlier file gave under the same name.</summary>
    private Dictionary<string, string> Renamed(ForecastFile file)
    {
        Dictionary<string, string> renamed = [];
        string source =
            Path.GetFileName(file.Path) == "forecasts.csv"
                ? Path.GetFileName(Path.GetDirectoryName(Path.GetFullPath(file.Path)))!
                : Path.GetFileNameWithoutExtension(file.Path);
        for (int position = 0; position < file.Length && _methods.Count > 0; position++)
        {
            Occasion occasion = At(file, position);
            foreach ((string heading, double[] values) in file.Forecasts)
            {
                string method = MethodAt(file, position, heading);
                if (
                    double.IsNaN(values[position])
                    || renamed.ContainsKey(method)
                    || !occasion.Forecasts.TryGetValue(method, out var earlier)
                    || AreSame(earlier.Value, values[position])
                )
                {
                    continue;
                }
                renamed[method] = $"{method} ({source})";
                for (int copy = 2; _methods.Contains(renamed[method]); copy++)
                    renamed[method] = $"{method} ({source} {copy})";
            }
        }

        if (renamed.Count > 0)
        {
            Notes.Add(
                $"{file.Path} has other forecasts than an earlier file under the same names, so they are called {Figures.Some(renamed.Values)}."
            );
        }
        return renamed;
    }

    private void Add(ForecastFile file, Dictionary<string, string> renamed)
    {
        for (int position = 0; position < file.Length; position++)
        {
            Occasion occasion = At(file, position);
            if (
                file.Actuals?[position] is { } actual and not double.NaN
                && (occasion.Outcomes.Count == 0 || occasion.Outcomes[^1].Value != actual)
            )
            {
                occasion.Outcomes.Add((actual, file, position));
            }
            foreach ((string heading, double[] values) in file.Forecasts)
            {
                if (double.IsNaN(values[position]))
                    continue;
                string method = MethodAt(file, position, heading);
                method = renamed.GetValueOrDefault(method, method);
                if (_methods.Add(method))
                    Methods.Add(method);
                if (
                    !occasion.Forecasts.TryAdd(method, (values[position], file.SelectedAt(position), file, position))
                    && occasion.Forecasts[method] is var earlier
                    && !AreSame(earlier.Value, values[position])
                )
                {
                    throw new InputException(
                        $"{file.Place(position)}: {ReadingNotes.Quote(method)} has another forecast for the same target, horizon and date at "
                            + $"{earlier.File.Place(earlier.Position)}. Remove one, or give them different methods."
                    );
                }
            }
        }
    }

    private Occasion At(ForecastFile file, int position)
    {
        (int origin, int date, int horizon) = _calendar.Locate(file, position);
        (string, int) key = (file.Targets?[position] ?? _soleTarget, horizon);
        Dictionary<int, Occasion> occasions = ForecastSets.GetValueOrDefault(key) ?? (ForecastSets[key] = []);
        return occasions.GetValueOrDefault(date) ?? (occasions[date] = new Occasion(origin, date));
    }

    private void CheckOutcomes(string target, IEnumerable<Occasion> occasions)
    {
        Occasion[] known = [.. occasions.Where(occasion => occasion.Outcomes.Count > 0)];
        double range =
            known.Length == 0
                ? 0
                : known.Max(occasion => occasion.Outcomes[0].Value) - known.Min(occasion => occasion.Outcomes[0].Value);
        foreach (Occasion occasion in known)
        {
            var first = occasion.Outcomes[0];
            if (
                occasion.Outcomes.Find(other =>
                    Math.Abs(other.Value - first.Value) > Rounding * range && !AreSame(first.Value, other.Value)
                ) is
                { File: not null } odd
            )
            {
                throw new InputException(
                    $"{odd.File.Place(odd.Position)}: the outcome of {ReadingNotes.Quote(target)} for {_calendar.Timeline.Label(occasion.Date)} is {(Cell)odd.Value}, "
                        + $"but {(Cell)first.Value} at {first.File.Place(first.Position)}. Forecasts can be compared only if they are of the same thing, in the same units. "
                        + "If they are, leave one file's outcomes empty."
                );
            }
        }
    }
}
