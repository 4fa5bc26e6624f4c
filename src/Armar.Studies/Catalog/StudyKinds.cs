using System.Text.Json;
using Armar.Studies.Backtests;
using Armar.Studies.Core;
using Armar.Studies.Forecasts;
using Armar.Studies.Inference;
using Armar.Studies.Nowcasts;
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

    /// <summary>Checks a stored or submitted definition as strictly as a user's own settings.</summary>
    /// <exception cref="InputException">It is damaged, or not a valid study.</exception>
    public static IStudy Open(byte[] bytes) => Open(bytes, null);

    public static IStudy Open(byte[] bytes, SettingTable? overrides)
    {
        try
        {
            return Open(StudyDefinition.FromBytes(bytes), overrides);
        }
        catch (Exception error) when (error is InvalidProtocolBufferException or JsonException)
        {
            throw new InputException("The study is damaged and cannot be read.");
        }
    }

    private static IStudy Open(StudyDefinition definition, SettingTable? overrides)
    {
        if (definition.Kind == SimulationStudy.Kind)
            return SimulationStudy.Open(definition.Reopen(SimulationKeys.All, overrides));

        StudyKind kind = OnData.FirstOrDefault(known => known.Name == definition.Kind)
            ?? throw new InputException($"This version of Armar knows no study of the kind '{definition.Kind}'.");
        return kind.Open(definition, overrides);
    }
}
