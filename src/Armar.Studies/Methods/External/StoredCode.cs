using System.Text.Json.Nodes;
using Armar.Studies.Core;
using Armar.Studies.Panels.Reading;
using Armar.Studies.Panels.Reading.Grids;

namespace Armar.Studies.Methods.External;

/// <summary>A user's code as the study holds it, so that any node can run it and the fingerprint covers it.</summary>
/// <param name="Reference">How a spec names it.</param>
/// <param name="Script">The script's text, if it has a script.</param>
/// <param name="Command">Another program's name or full path.</param>
internal sealed record StoredCode(CodeReference Reference, string? Script, string? Command)
{
    public const int MostScriptBytes = 1 << 20;

    private const string ScriptKey = "script";
    private const string CommandKey = "command";
    private const string VersionsKey = "versions";

    /// <summary>
    /// A program that lists a version of this name vouches that it stands for all the program's code.
    /// </summary>
    private const string SourceVersion = "source";

    /// <summary>
    /// Code of one group shares an interpreter. Two scripts do not, so that all an interpreter loads is one script's.
    /// </summary>
    public string Group { get; } = $"{Reference.Language}|{Command}|{Reference.Module}|{Script}";

    /// <summary>Whether its versions change whenever its code does. Armar cannot see into another program.</summary>
    public bool IsTracked => Reference.Language != Language.Program || Versions!.ContainsKey(SourceVersion);

    /// <summary>The interpreter's and the packages', by name. Null until the code has been loaded once.</summary>
    public SortedDictionary<string, string>? Versions { get; set; }

    /// <summary>Where the user's own file is on this machine, if they named it here. It is not stored.</summary>
    public string? ScriptPath { get; set; }

    /// <exception cref="InputException">The script cannot be read.</exception>
    public static StoredCode Read(CodeReference reference, SettingSource source, string place)
    {
        string? script = reference.Script is { } path ? ReadScript(source.Locate(path), place) : null;
        string? command = reference.Command;
        if (command is not null && CodeReference.HasFolder(command))
            command = Path.GetFullPath(source.Locate(command));
        return new StoredCode(reference, script, command);
    }

    /// <exception cref="InputException">The table is not one that <see cref="ToJson"/> could have made.</exception>
    public static StoredCode FromTable(CodeReference reference, SettingTable table)
    {
        table.RejectUnknown([ScriptKey, CommandKey, VersionsKey]);
        string? script = (table[ScriptKey] as JsonValue)?.ToString();
        if (reference.Script is not null && script is not { Length: <= MostScriptBytes })
            throw table.Error(ScriptKey, $"the script's text is expected here, in at most {MostScriptBytes:N0} bytes.");

        string? command =
            reference.Command is not null && table.Has(CommandKey) ? table.Scalar(CommandKey) : reference.Command;
        return new StoredCode(reference, reference.Script is null ? null : script, command)
        {
            Versions = table.Has(VersionsKey) ? ReadVersions(table.Section(VersionsKey).ToJson()) : null,
        };
    }

    /// <summary>For code that a study file holds: what it names must be the same, if it is there at all.</summary>
    /// <exception cref="InputException">It is not.</exception>
    public void RequireSameAsNamed(SettingSource source, string place)
    {
        if (Reference.Script is { } name && source.Locate(name) is var path && File.Exists(path))
            RequireSameScript(path, place);
        if (Reference.Command is not { } command || command == Command)
            return;
        string? named = CodeReference.HasFolder(command) ? Launch.Find(source.Locate(command)) : command;
        if (named is not null && named != Command)
        {
            throw new InputException(
                $"{place}: the study names the program {named}, but its key 'code' would run {Command}. "
                    + "Remove that key to run the program that it names."
            );
        }
    }

    public static SortedDictionary<string, string> ReadVersions(JsonObject? versions) =>
        new((versions ?? []).ToDictionary(pair => pair.Key, pair => $"{pair.Value}"), StringComparer.Ordinal);

    public JsonObject ToJson()
    {
        var json = new JsonObject();
        if (Script is not null)
            json[ScriptKey] = Script;
        if (Command is not null)
            json[CommandKey] = Command;
        json[VersionsKey] = new JsonObject(
            Versions!.Select(pair => KeyValuePair.Create(pair.Key, (JsonNode?)pair.Value))
        );
        return json;
    }

    /// <summary>How the versions found here differ from the study's, in phrases.</summary>
    public string[] Differences(IReadOnlyDictionary<string, string> found)
    {
        return
        [
            .. Versions!
                .Keys.Union(found.Keys)
                .Where(name => Of(Versions, name) != Of(found, name))
                .Select(name => $"{name} is {Of(Versions, name)} in the study and {Of(found, name)} here"),
        ];

        static string Of(IReadOnlyDictionary<string, string> versions, string name) =>
            versions.GetValueOrDefault(name, "absent");
    }

    private void RequireSameScript(string path, string place)
    {
        const int LinesShown = 20;
        string[] held = Script!.Replace("\r\n", "\n", StringComparison.Ordinal).TrimEnd('\n').Split('\n');
        string[] inFile = ReadScript(path, place).TrimEnd('\n').Split('\n');
        if (held.SequenceEqual(inFile))
            return;

        int same = held.AsSpan().CommonPrefixLength(inFile);
        int first = held.Length <= LinesShown ? 0 : Math.Max(0, same - 2);
        IEnumerable<string> shown = held.Index()
            .Skip(first)
            .Take(LinesShown)
            .Select(line => $"{line.Index + 1, 4}  {Visible(line.Item)}");
        string rest = first + LinesShown < held.Length ? "\n      ..." : "";
        throw new InputException(
            $"{place}: the study holds its own text of {Reference.Script} under the key 'code', and {path} differs "
                + $"from it at line {same + 1}. To run the file, remove that key. To run the study's text, move the "
                + $"file away. This is the text that would run:\n{string.Join('\n', shown)}{rest}"
        );

        static string Visible(string line) =>
            string.Concat(line.Select(letter => char.IsControl(letter) && letter != '\t' ? '?' : letter));
    }

    /// <summary>The encoding and the line ends that an editor chose make no other study.</summary>
    private static string ReadScript(string path, string place)
    {
        if (!File.Exists(path))
            throw new InputException($"{place}: there is no file {path}.");
        try
        {
            if (new FileInfo(path).Length > MostScriptBytes)
            {
                throw new InputException(
                    $"{place}: a script may have at most {MostScriptBytes:N0} bytes, and {path} has more."
                );
            }
            byte[] bytes = File.ReadAllBytes(path);
            string text = TextEncoding.Of(bytes, path, null, new ReadingNotes()).GetString(bytes);
            return text.TrimStart('\uFEFF').Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{place}: {path} cannot be read. {error.Message}");
        }
    }
}
