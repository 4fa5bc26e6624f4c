using System.Text.Json;
using Armar.Studies.Backtests;
using Armar.Studies.Core;
using Armar.Studies.Forecasts;
using Armar.Studies.Independent;
using Armar.Studies.Inference;
using Armar.Studies.Nowcasts;
using Armar.Studies.Origins.Keys;
using Armar.Studies.Panels;
using Armar.Studies.Panels.Keyed;
using Armar.Studies.Runs;
using Armar.Studies.Simulations;
using Armar.Studies.Simulations.Design;
using Google.Protobuf;

namespace Armar.Studies.Catalog;

/// <summary>The kinds of study that have units to compute.</summary>
internal static class StudyKinds
{
    /// <summary>Those that read a data file. A simulation makes its own data.</summary>
    public static IReadOnlyList<StudyKind> OnData { get; } =
    [BacktestStudy.Declaration, ForecastStudy.Declaration, NowcastStudy.Declaration, InferenceStudy.Declaration];

    /// <summary>The keys that a kind's command takes, besides those for reading and running.</summary>
    public static IEnumerable<SettingKey> KeysOf(StudyKind kind) =>
        [.. kind.Keys, .. kind.FileKeys, .. IsLive(kind) is { } isLive ? IndependentKeys.Own(isLive) : []];

    /// <summary>Whether some settings ask for each series to be forecast by itself.</summary>
    /// <exception cref="InputException">Some of them are for the other way.</exception>
    public static bool AreIndependent(StudyKind kind, SettingTable settings)
    {
        if (IsLive(kind) is not { } isLive)
            return false;
        bool isIndependent = settings.Read(IndependentKeys.Independent);
        IEnumerable<SettingKey> heeded = isIndependent
            ? IndependentKeys.All(isLive)
            : [.. kind.Keys, .. kind.FileKeys, .. DataKeys.All, IndependentKeys.Independent];
        IEnumerable<string> idle = KeysOf(kind)
            .Concat([DataKeys.Groups, DataKeys.Descriptions])
            .Select(key => key.Name)
            .Except(heeded.Select(key => key.Name));
        if (idle.FirstOrDefault(settings.Has) is not { } given)
            return isIndependent;
        string problem = isIndependent
            ? "this is for series that form one panel, and has no effect with --independent. Leave it out."
            : "this is for independent series. Add --independent, or leave it out.";
        string sibling =
            given == DesignKeys.Seasonal.Name
                ? " auto finds each series' season itself, and --season states its length."
            : given == IndependentKeys.Season.Name ? " In a panel the dates give the season, and --seasonal removes it."
            : "";
        throw settings.Error(given, problem + sibling);
    }

    /// <summary>Reads the files of a backtest or a forecast of independent series.</summary>
    public static IStudy ReadIndependent(StudyKind kind, SettingTable settings) =>
        new IndependentStudy(settings, KeyedData.Read(settings), IsLive(kind) == true);

    /// <summary>Checks a stored or submitted definition as strictly as a user's own settings.</summary>
    /// <exception cref="InputException">It is damaged, or not a valid study.</exception>
    public static IStudy Open(byte[] bytes) => Open(bytes, null);

    public static IStudy Open(byte[] bytes, SettingTable? overrides) =>
        Parse(bytes, definition => Open(definition, overrides));

    /// <summary>The same for a node, which computes the study from any head starts that came with it.</summary>
    public static IStudy OpenSubmitted(byte[] bytes) =>
        Parse(bytes, definition => HeadStartedStudy.Receive(Open(definition, null), definition.HeadStarts));

    private static IStudy Parse(byte[] bytes, Func<StudyDefinition, IStudy> open)
    {
        try
        {
            return open(StudyDefinition.FromBytes(bytes));
        }
        catch (Exception error) when (error is InvalidProtocolBufferException or JsonException)
        {
            throw new InputException("The study is damaged and cannot be read.");
        }
    }

    /// <summary>Null for a kind that independent series do not have.</summary>
    private static bool? IsLive(StudyKind kind) =>
        kind.Name is BacktestStudy.Kind or ForecastStudy.Kind ? kind.Name == ForecastStudy.Kind : null;

    private static IStudy Open(StudyDefinition definition, SettingTable? overrides)
    {
        if (definition.Kind == SimulationStudy.Kind)
            return SimulationStudy.Open(definition.Reopen(SimulationKeys.All, overrides));

        if (definition.Kind is IndependentStudy.BacktestKind or IndependentStudy.ForecastKind)
            return IndependentStudy.Open(definition, overrides);

        StudyKind kind = OnData.FirstOrDefault(known => known.Name == definition.Kind)
            ?? throw new InputException($"This version of Armar knows no study of the kind '{definition.Kind}'.");
        return kind.Open(definition, overrides);
    }
}
