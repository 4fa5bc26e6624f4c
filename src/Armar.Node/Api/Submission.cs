using System.Text.Json;
using System.Text.Json.Nodes;
using Armar.Studies;
using Armar.Studies.Backtests;
using Armar.Studies.Catalog;
using Armar.Studies.Core;
using Armar.Studies.Panels;
using Armar.Studies.Runs;
using Google.Protobuf;
using Microsoft.AspNetCore.Http;

namespace Armar.Node.Api;

/// <summary>Turns a request into a checked study. Its data come in the request: nothing in it is ever used as a path.</summary>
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
                """Send a study as a form, as in: curl -F kind=backtest -F 'settings={"target":"CPI"}' -F data=@series.csv"""
            );
        }
        using var body = new MemoryStream();
        await request.Body.CopyToAsync(body, cancellation);
        return StudyKinds.Open(body.ToArray());
    }

    private static async Task<IStudy> FromFormAsync(IFormCollection form, CancellationToken cancellation)
    {
        string kind = form["kind"].LastOrDefault() ?? BacktestStudy.Kind;
        string[] files = kind == BacktestStudy.Kind ? FileKeys : [];
        if (
            form
                .Keys.Except(["kind", "settings"])
                .Concat(form.Files.Select(file => file.Name).Except(files))
                .FirstOrDefault() is
            { } stray
        )
        {
            throw new InputException(
                $"The form's part '{stray}' is not expected. It takes the texts kind and settings, and for a backtest the files {string.Join(", ", FileKeys)}."
            );
        }
        JsonObject settings = ParseSettings(form["settings"].LastOrDefault() ?? "{}");
        if (FileKeys.FirstOrDefault(settings.ContainsKey) is { } path)
        {
            throw new InputException(
                $"{path}: a node reads no path. Leave this key out, and send the file as the form's part '{path}'."
            );
        }
        return kind == BacktestStudy.Kind
            ? await BacktestAsync(settings, form.Files, cancellation)
            : StudyKinds.Open(new StudyDefinition(kind, settings, ByteString.Empty, []).ToBytes());
    }

    private static JsonObject ParseSettings(string text)
    {
        const string Form =
            """The settings must be a JSON object under the keys of a study file, such as {"target":"CPI","horizons":[1,12]}.""";
        try
        {
            return JsonNode.Parse(text, documentOptions: new JsonDocumentOptions { AllowDuplicateProperties = false })
                    as JsonObject
                ?? throw new InputException(Form);
        }
        catch (JsonException)
        {
            throw new InputException(Form);
        }
    }

    /// <summary>The readers take paths, so the files pass through a private folder, under names that the node chooses.</summary>
    private static async Task<IStudy> BacktestAsync(
        JsonObject given,
        IFormFileCollection files,
        CancellationToken cancellation
    )
    {
        var settings = new SettingTable(given);
        settings.RejectUnknown(BacktestKeys.All.Concat(DataKeys.All).Select(key => key.Name));
        if (files.GetFile(DataKeys.Data.Name) is null)
            throw new InputException("A backtest needs its data file, as the form's part 'data'.");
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
            return new BacktestStudy(
                settings,
                new Panel(panel.Timeline, panel.Series, [.. panel.Notes.Select(WithoutFolder)]),
                groups
            );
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
