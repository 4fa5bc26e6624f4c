using System.CommandLine;
using Armar.Cli.Terminal;
using Armar.Studies;
using Armar.Studies.Catalog;
using Armar.Studies.Core;
using Armar.Studies.Panels;
using Armar.Studies.Runs;

namespace Armar.Cli.Commands;

/// <summary>
/// A command's arguments, which are data files or a study file that names them, with the flags over it.
/// </summary>
internal sealed class DataArgument
{
    private const string Lags = "publication-lag";

    private readonly Argument<string[]> _files = new("DATA|STUDY.toml")
    {
        Description = "One or more data files, or a study file whose keys are these options.",
        Arity = ArgumentArity.OneOrMore,
    };
    private readonly SettingKey[] _keys;
    private readonly KeyFlags _flags;

    public DataArgument(Command command, IEnumerable<SettingKey> keys)
    {
        command.Add(_files);
        _keys = [.. keys, .. DataKeys.All, DataKeys.Data];
        _flags = new KeyFlags(command, _keys.Select(AsFlag));
    }

    /// <summary>The first file's name without its folder or extension.</summary>
    public string Stem(ParseResult parsed) =>
        Path.GetFileNameWithoutExtension(Path.TrimEndingDirectorySeparator(parsed.GetRequiredValue(_files)[0]));

    public SettingTable Read(ParseResult parsed, Screen screen)
    {
        SettingTable under = Named(parsed.GetRequiredValue(_files));

        // One study file serves every command on its data, each taking the keys that it has.
        string[] accepted = [.. _keys.Select(key => key.Name)],
            others =

            [
                .. StudyKinds
                    .OnData.SelectMany(StudyKinds.KeysOf)
                    .Concat(StudyRunner.Keys)
                    .Select(key => key.Name)
                    .Except(accepted),
            ];
        if (others.Contains(Lags) && under.Has(Lags))
        {
            screen.Warn(
                $"{under.Place(Lags)}: only a backtest or a nowcast holds values back. "
                    + "This command uses all that the file has."
            );
        }
        under = under.Without(others);
        under.RejectUnknown(accepted);
        SettingTable settings = under.Overlaid(WithArguments(_flags.Read(parsed), parsed.GetRequiredValue(_files)));
        return settings.Has(DataKeys.Data.Name) ? settings : throw DataKeys.NoData(under);
    }

    /// <summary>Two keys take several values, though a study file may give either as one text.</summary>
    private static SettingKey AsFlag(SettingKey key) =>
        key == DataKeys.Data ? key with { Shape = KeyShape.Repeated }
        : key == DataKeys.DateColumn ? key with { Shape = KeyShape.List }
        : key;

    /// <summary>The files of --data are read beside those that are arguments.</summary>
    private static SettingTable WithArguments(SettingTable flags, string[] arguments) =>
        flags.List(DataKeys.Data) is { } flagged
            ? flags.With(Setting.List(DataKeys.Data, arguments.Where(file => !StudyFile.IsOne(file)).Union(flagged)))
            : flags;

    /// <summary>Data files that follow a study file take the place of those that it names.</summary>
    private SettingTable Named(string[] files)
    {
        if (files.Skip(1).FirstOrDefault(file => StudyFile.IsOne(file) || !Path.Exists(file)) is { } stray)
        {
            throw new InputException(
                StudyFile.IsOne(stray)
                    ? $"{stray}: a command takes one study file, and it comes first."
                    : $"'{stray}' is one argument too many, as there is no such file. "
                        + "Join a list with commas and no spaces, and quote a name that has spaces."
            );
        }

        bool hasStudy = StudyFile.IsOne(files[0]);
        SettingTable study = hasStudy ? StudyFile.Read(files[0], _keys) : new SettingTable([]);
        string[] data = hasStudy ? files[1..] : files;
        return data.Length > 0 ? study.With(Setting.List(DataKeys.Data, data)) : study;
    }
}
