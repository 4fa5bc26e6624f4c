using System.Text.Json;
using System.Text.Json.Nodes;
using Armar.Studies;
using Armar.Studies.Backtests;
using Armar.Studies.Catalog;
using Armar.Studies.Core;
using Armar.Studies.Panels;
using Armar.Studies.Runs;
using Armar.Studies.Simulations;
using Microsoft.AspNetCore.Http;

namespace Armar.Node.Api;

/// <summary>Turns a request into a checked study. Nothing in it is ever used as a path.</summary>
internal static class Submission
{
    private static readonly string[] FileKeys =
    [
        .. DataKeys.All.Prepend(DataKeys.Data).Where(key => key.Shape == KeyShape.Path).Select(key => key.Name),
    ];

    public static async Task<IStudy> ReadAsync(HttpRequest request, CancellationToken cancellation)
    {
        if (request.HasFormContentType)
            return await FromFormAsync(await request.ReadFormAsync(cancellation), cancellation);
        if (request.ContentType != ApiFormat.StudyType)
        {
            throw new ApiException(
                StatusCodes.Status415UnsupportedMediaType,
                "Send a study as a form, as in: "
                    + """curl -F kind=backtest -F 'settings={"target":"CPI"}' -F data=@series.csv"""
            );
        }
        using var body = new MemoryStream();
        await request.Body.CopyToAsync(body, cancellation);
        return StudyKinds.Open(body.ToArray());
    }

    private static async Task<IStudy> FromFormAsync(IFormCollection form, CancellationToken cancellation)
    {
        StudyKind? kind = KindOnData(form["kind"].LastOrDefault() ?? BacktestStudy.Kind);
        IEnumerable<string> strayTexts = form.Keys.Except(["kind", "settings"]);
        IEnumerable<string> strayFiles = form.Files.Select(file => file.Name).Except(kind is null ? [] : FileKeys);
        if (strayTexts.Concat(strayFiles).FirstOrDefault() is { } stray)
        {
            throw new InputException(
                $"The form's part '{stray}' is not expected. It takes the texts kind and settings, "
                    + $"and for all but a simulation the files {string.Join(", ", FileKeys)}."
            );
        }

        JsonObject settings = ParseSettings(form["settings"].LastOrDefault() ?? "{}");
        if (FileKeys.FirstOrDefault(settings.ContainsKey) is { } path)
        {
            throw new InputException(
                $"{path}: a node reads no path. Leave this key out, and send the file as the form's part '{path}'."
            );
        }
        return kind is null
            ? SimulationStudy.Open(new SettingTable(settings))
            : await OnDataAsync(kind, settings, form.Files, cancellation);
    }

    /// <summary>Null for a simulation, which makes its own data.</summary>
    private static StudyKind? KindOnData(string name)
    {
        if (name is SimulationStudy.Kind or "simulate")
            return null;
        string[] names = [.. StudyKinds.OnData.Select(kind => kind.Name), SimulationStudy.Kind];
        return StudyKinds.OnData.FirstOrDefault(kind => kind.Name == name || kind.Command == name)
            ?? throw new InputException($"There is no kind of study '{name}'. {Spelling.Advice(name, names)}");
    }

    private static JsonObject ParseSettings(string text)
    {
        const string Form =
            "The settings must be a JSON object under the keys of a study file, "
            + """such as {"target":"CPI","horizons":[1,12]}.""";
        try
        {
            var options = new JsonDocumentOptions { AllowDuplicateProperties = false };
            return JsonNode.Parse(text, documentOptions: options) as JsonObject ?? throw new InputException(Form);
        }
        catch (JsonException)
        {
            throw new InputException(Form);
        }
    }

    /// <summary>The readers take paths, so files pass through a private folder, under the node's own names.</summary>
    private static async Task<IStudy> OnDataAsync(
        StudyKind kind,
        JsonObject given,
        IFormFileCollection files,
        CancellationToken cancellation
    )
    {
        var settings = new SettingTable(given);
        settings.RejectUnknown(kind.Keys.Concat(DataKeys.All).Select(key => key.Name));
        if (files.GetFile(DataKeys.Data.Name) is null)
            throw new InputException(
                $"A study of the kind {kind.Name} needs its data file, as the form's part 'data'."
            );
        DirectoryInfo folder = Directory.CreateTempSubdirectory("armar-");
        try
        {
            foreach (string key in FileKeys.Where(key => files.GetFile(key) is not null))
            {
                await using FileStream copy = File.Create(Path.Combine(folder.FullName, key));
                await files.GetFile(key)!.CopyToAsync(copy, cancellation);
                given[key] = copy.Name;
            }

            (Panel panel, string[] groups) = DataKeys.Load(settings);
            StudyDefinition read = kind.Create(settings, panel, groups).Definition;
            var stored = new StudyDefinition(read.Kind, read.Settings().ToJsonString(), read.Data)
            {
                Notes = [.. read.Notes.Select(WithoutFolder)],
            };
            return kind.Open(stored);
        }
        catch (InputException error)
        {
            throw new InputException(WithoutFolder(error.Message));
        }
        finally
        {
            folder.Delete(recursive: true);
        }

        string WithoutFolder(string text) =>
            text.Replace(folder.FullName + Path.DirectorySeparatorChar, "", StringComparison.Ordinal);
    }
}
