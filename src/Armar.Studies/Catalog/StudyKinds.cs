using System.Text.Json;
using Armar.Studies.Backtests;
using Armar.Studies.Core;
using Armar.Studies.Forecasts;
using Armar.Studies.Inference;
using Armar.Studies.Runs;
using Armar.Studies.Simulations;
using Google.Protobuf;

namespace Armar.Studies.Catalog;

internal static class StudyKinds
{
    /// <summary>The keys of every kind of study that reads a data file.</summary>
    public static IEnumerable<SettingKey> DataStudyKeys =>
        [.. BacktestKeys.All, .. ForecastStudy.Keys, .. InferenceStudy.Keys];

    /// <summary>Checks a stored or submitted definition as strictly as a user's own settings.</summary>
    /// <exception cref="InputException">It is damaged, or not a valid study.</exception>
    public static IStudy Open(byte[] bytes) => Open(bytes, null);

    public static IStudy Open(byte[] bytes, SettingTable? overrides)
    {
        try
        {
            var definition = StudyDefinition.FromBytes(bytes);
            var settings = new SettingTable(definition.Settings());
            settings = overrides is null ? settings : settings.Overlaid(overrides);
            return definition.Kind switch
            {
                BacktestStudy.Kind => BacktestStudy.Open(settings, definition),
                ForecastStudy.Kind => ForecastStudy.Open(settings, definition),
                InferenceStudy.Kind => InferenceStudy.Open(settings, definition),
                SimulationStudy.Kind => SimulationStudy.Open(settings),
                _ => throw new InputException($"This version of Armar knows no study of the kind '{definition.Kind}'."),
            };
        }
        catch (Exception error) when (error is InvalidProtocolBufferException or JsonException)
        {
            throw new InputException("The study is damaged and cannot be read.");
        }
    }
}
