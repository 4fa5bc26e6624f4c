using System.CommandLine;
using Armar.Node.Terminal;
using Armar.Studies.Catalog;
using Armar.Studies.Core;
using Armar.Studies.Panels;
using Armar.Studies.Runs;

namespace Armar.Node.Commands;

/// <summary>A command's first argument, which is a data file or a study file that names one, with the flags that go over it.</summary>
internal sealed class DataArgument
{
    private const string Lags = "publication-lag";

    private readonly Argument<string> _file = new("DATA|STUDY.toml")
    {
        Description = "A data file, or a study file whose keys are these options.",
    };
    private readonly SettingKey[] _keys;
    private readonly KeyFlags _flags;

    public DataArgument(Command command, IEnumerable<SettingKey> keys)
    {
        command.Add(_file);
        _keys = [.. keys, .. DataKeys.All, DataKeys.Data];
        _flags = new KeyFlags(command, _keys);
    }

    /// <summary>The file's name without its folder or extension.</summary>
    public string Stem(ParseResult parsed) =>
        Path.GetFileNameWithoutExtension(Path.TrimEndingDirectorySeparator(parsed.GetRequiredValue(_file)));

    public SettingTable Read(ParseResult parsed, Screen screen)
    {
        string file = parsed.GetRequiredValue(_file);
        SettingTable under = StudyFile.IsOne(file)
            ? StudyFile.Read(file, _keys)
            : new SettingTable(new() { [DataKeys.Data.Name] = file });

        // One study file serves every command on its data, each taking the keys that it has.
        string[] own = [.. _keys.Select(key => key.Name)],
            others =

            [
                .. StudyKinds
                    .OnData.SelectMany(kind => kind.Keys)
                    .Concat(StudyRunner.Keys)
                    .Select(key => key.Name)
                    .Except(own),
            ];
        if (others.Contains(Lags) && under.Has(Lags))
        {
            screen.Status(
                $"warning: {under.Place(Lags)}: only a backtest holds values back. This command uses all that the file has."
            );
        }
        Array.ForEach(others, key => under.Given.Remove(key));
        under.RejectUnknown(own);
        SettingTable settings = under.Overlaid(_flags.Read(parsed));
        return settings.Has(DataKeys.Data.Name) ? settings : throw DataKeys.NoData(under);
    }
}
