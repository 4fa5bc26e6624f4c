using System.Text.Json;
using System.Text.Json.Nodes;
using Armar.Studies.Core;
using Armar.Studies.Documents.Reports;

namespace Armar.Studies.Runs;

/// <summary>Tells the files that a study wrote into a folder from anybody else's.</summary>
internal static class OutputFolder
{
    /// <summary>What the folder has that the study might write over.</summary>
    public static string[] InTheWay(string folder, IDescribedStudy study) =>
        [
            .. study
                .Files.Append(RunOutcome.RecordFile)
                .Append(Report.File)
                .Append(Report.TablesFolder)
                .Append(Report.ChartsFolder)
                .Where(name =>
                    Path.Combine(folder, name) is var path
                    && (
                        File.Exists(path)
                        || (Directory.Exists(path) && Directory.EnumerateFileSystemEntries(path).Any())
                    )
                ),
        ];

    /// <summary>For files that go where no journal vouches for them: only the same study's may be replaced.</summary>
    /// <exception cref="InputException">The folder holds something else.</exception>
    public static void Claim(string folder, IDescribedStudy study)
    {
        string[] present = InTheWay(folder, study);
        if (present.Length > 0 && Record(folder)?["fingerprint"]?.ToString() != study.Definition.Fingerprint)
        {
            throw new InputException(
                $"{folder} holds {Figures.Some(present)} from other data or settings. "
                    + "Nothing was overwritten. Use another --out, or move them away."
            );
        }
    }

    /// <summary>
    /// The files that the folder's run.json lists. A name that neither the study nor its report could have given is
    /// ignored.
    /// </summary>
    public static string[] Written(string folder, IDescribedStudy study) =>
        [
            .. from file in Record(folder)?["files"] as JsonArray ?? []
            let name = file?.ToString() ?? ""
            where (study.Files.Contains(name) || IsDisplay(name)) && File.Exists(Path.Combine(folder, name))
            select name,
        ];

    /// <summary>The folder's run.json; null if it has none that can be read.</summary>
    public static JsonObject? Record(string folder)
    {
        string path = Path.Combine(folder, RunOutcome.RecordFile);
        try
        {
            return File.Exists(path) ? JsonNode.Parse(File.ReadAllText(path)) as JsonObject : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static bool IsDisplay(string name) =>
        name.Split('/', '.') is [Report.TablesFolder or Report.ChartsFolder, var slug, "tex" or "md" or "svg"]
        && slug.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '-');
}
