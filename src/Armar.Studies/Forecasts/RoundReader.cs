using System.Text.Json.Nodes;
using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Engine;
using Armar.Studies.Origins.Keys;
using Armar.Studies.Runs;

namespace Armar.Studies.Forecasts;

/// <summary>
/// Reads an earlier round from its run's folder into the form that a study stores, which names no path.
/// </summary>
internal sealed class RoundReader(SettingTable settings, LiveDesign design, StudyDefinition today)
{
    /// <summary>Those that are expected to differ between rounds, or whose effects have a part of their own.</summary>
    private static readonly string[] Routine =
    [
        DesignKeys.Origin,
        DesignKeys.FirstOrigin,
        DesignKeys.Target,
        DesignKeys.Horizons,
        DesignKeys.Methods,
        DesignKeys.ErrorWindow,
        ScenarioKeys.Assume,
        ScenarioKeys.Stored,
    ];

    /// <summary>One study file serves every command, so there the key may be meant for a nowcast.</summary>
    private bool IsInStudyFile => settings.SourceOf(ForecastKeys.Since) is { StudyFile: not null };

    /// <summary>Null if the settings name no earlier round.</summary>
    /// <exception cref="InputException">The folder holds no forecast that this one can be compared with.</exception>
    public StoredRound? Read()
    {
        string[] named = settings.List(ForecastKeys.Since, split: false) ?? [];

        if (named.Length == 0 || (IsInStudyFile && named.Any(File.Exists)))
            return null;
        string folder = settings.Read(ForecastKeys.Since)!;
        try
        {
            if (File.Exists(folder))
                throw new InputException(AdviceOnFile(folder));
            using var reader = new FolderReader(folder);
            return Read(reader, folder);
        }
        catch (InputException error)
        {
            throw settings.Error(ForecastKeys.Since, error.Message);
        }
    }

    private static string AdviceOnFile(string path) =>
        Path.GetDirectoryName(path) is { Length: > 0 } folder && FolderReader.HoldsRun(folder)
            ? $"{path} is a file of a run. Name the run's folder, {folder}."
            : $"{path} is a file, and a forecast is compared with an earlier forecast's folder. Forecast from that "
                + "file first, with the same options and --out earlier. Then give --since earlier.";

    private StoredRound? Read(FolderReader reader, string folder)
    {
        var stored = StudyDefinition.FromBytes(reader.Study);
        if (stored.Kind == "nowcast" && IsInStudyFile)
            return null;
        if (stored.Kind != ForecastStudy.Kind)
        {
            throw new InputException(
                $"{folder} holds a run of the kind {stored.Kind}. Name the folder of an earlier armar "
                    + "forecast of one panel."
            );
        }

        var earlier = (ForecastStudy)ForecastStudy.Declaration.Open(stored);
        RunOutcome outcome = reader.Fold(earlier, CancellationToken.None);

        // Once this round has taken the earlier one's folder, the command must go on meaning the same, also with
        // further methods: those extend the run in place, so nothing else would keep its comparison.
        bool isThisRound = today.AgreesWith(earlier.Definition, SharedMethods.MethodListKeys) || !outcome.IsFinished;
        if (FolderReader.IsOut(settings, folder) && isThisRound && !stored.EarlierRound.IsEmpty)
            return StoredRound.Parser.ParseFrom(stored.EarlierRound);

        var round = new StoredRound
        {
            Data = stored.Data,
            Settings = Span(earlier.Definition.Settings()).ToJsonString(),
            OtherSettings = { OtherSettings(earlier, outcome.Numerics) },
            Forecasts = { Forecasts(outcome.Output.Tables[0]) },
            Assumptions = { Assumptions(earlier.Design) },
        };
        Check(round, earlier.Design, folder);
        return round;
    }

    private static JsonObject Span(JsonObject all) =>
        new(EarlierRound.SpanKeys.Select(key => KeyValuePair.Create(key, all[key]?.DeepClone())));

    private static IEnumerable<StoredFigure> Forecasts(Table forecasts)
    {
        foreach (FutureRow row in ResultRow.Of(forecasts).Select(FutureRow.From))
        {
            yield return new StoredFigure
            {
                Target = row.Target,
                Origin = row.Origin,
                Date = row.Date,
                Method = row.Method,
                Scenario = row.Scenario,
                Level = row.Level ?? double.NaN,
                YearOnYear = row.YearOnYear ?? double.NaN,
            };
        }
    }

    private static IEnumerable<StoredAssumption> Assumptions(LiveDesign earlier) =>
        from scenario in earlier.Scenarios
        from one in scenario.Assumptions
        select new StoredAssumption
        {
            Scenario = scenario.Name,
            Series = earlier.Series[one.Series].Name,
            Step = one.Row - earlier.LastOrigin,
            Value = one.Value,
            Kind = (int)one.Kind,
        };

    private IEnumerable<string> OtherSettings(ForecastStudy earlier, int numerics)
    {
        (JsonObject then, JsonObject now) = (earlier.Definition.Settings(), today.Settings());
        IEnumerable<string> keys =
            from key in ForecastStudy.Keys
            where key.ChangesUnits && !Routine.Contains(key.Name)
            where !JsonNode.DeepEquals(then[key.Name], now[key.Name])
            select key.Name;
        IEnumerable<string> codes =
            from series in design.Series
            join other in earlier.Design.Series on series.Name equals other.Name
            where series.Transform.Code != other.Transform.Code
            select $"the code of {series.Name}";
        string[] version = numerics == StudyDefinition.NumericsVersion ? [] : ["the version of Armar"];
        return [.. version, .. keys, .. codes];
    }

    private void Check(StoredRound round, LiveDesign earlier, string folder)
    {
        string origin = earlier.Timeline.Label(earlier.LastOrigin);
        string[] methods = [.. round.Forecasts.Select(figure => figure.Method).Distinct()];
        if (round.Forecasts.Count == 0)
            throw new InputException($"{folder} has no forecasts of the future. Finish that run first.");
        if (!earlier.TargetNames.Intersect(design.TargetNames).Any())
        {
            throw new InputException(
                $"{folder} forecasts {Figures.Some(earlier.TargetNames)}, and none of this round's targets."
            );
        }
        if (earlier.Timeline.Cadence != design.Timeline.Cadence)
        {
            throw new InputException(
                $"{folder} has {earlier.Timeline.Cadence} forecasts, and these are {design.Timeline.Cadence}."
            );
        }
        if (earlier.Timeline.Start(earlier.LastOrigin) > design.Timeline.Start(design.LastOrigin))
        {
            throw new InputException(
                $"{folder} forecasts from {origin}, which is later than this round's "
                    + $"{design.Timeline.Label(design.LastOrigin)}. Name an earlier round."
            );
        }
        if (design.Timeline.Find(origin) is null)
            throw new InputException($"{folder} forecasts from {origin}, which is not among this data's dates.");
        if (!methods.Intersect(design.Asked.Select(method => method.Name)).Any())
        {
            throw new InputException(
                $"{folder} has forecasts by {Figures.Some(methods)}, and by none of this round's methods. "
                    + "Add one of them to --methods."
            );
        }
    }
}
