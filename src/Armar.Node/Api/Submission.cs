using System.Text.Json;
using System.Text.Json.Nodes;
using Armar.Cli.Client;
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
    private static readonly string[] Texts = ["kind", "settings"];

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
        return StudyKinds.OpenSubmitted(await BytesAsync(request, cancellation));
    }

    public static async Task<byte[]> BytesAsync(HttpRequest request, CancellationToken cancellation)
    {
        // Room for a body of a usual size is made at once. A larger one must arrive before it is believed.
        const int MostAtOnce = 4 << 20;
        using var body = new MemoryStream((int)Math.Min(request.ContentLength ?? 0, MostAtOnce));
        await request.Body.CopyToAsync(body, cancellation);
        return body.Length == body.Capacity ? body.GetBuffer() : body.ToArray();
    }

    private static async Task<IStudy> FromFormAsync(IFormCollection form, CancellationToken cancellation)
    {
        StudyKind? kind = KindOnData(form["kind"].LastOrDefault() ?? BacktestStudy.Kind);
        string[] fileKeys = kind is null ? [] : [.. FileKeys(kind).Select(key => key.Name)];
        CheckParts(form, fileKeys);

        JsonObject settings = ParseSettings(form["settings"].LastOrDefault() ?? "{}");
        if (fileKeys.FirstOrDefault(settings.ContainsKey) is { } path)
        {
            throw new InputException(
                $"{path}: a node reads no path. Leave this key out, and send the file as the form's part '{path}'."
            );
        }
        return kind is null
            ? SimulationStudy.Open(new SettingTable(settings))
            : await OnDataAsync(kind, settings, form.Files, cancellation);
    }

    private static IEnumerable<SettingKey> FileKeys(StudyKind kind) =>
        [DataKeys.Data, .. DataKeys.All.Where(key => key.Shape == KeyShape.Path), .. kind.FileKeys];

    private static void CheckParts(IFormCollection form, string[] fileKeys)
    {
        IEnumerable<string> strayTexts = form.Keys.Except(Texts);
        IEnumerable<string> strayFiles = form.Files.Select(file => file.Name).Except(fileKeys);
        if (strayTexts.Concat(strayFiles).FirstOrDefault() is { } stray)
        {
            string files = fileKeys is [] ? "no file" : $"the files {string.Join(", ", fileKeys)}";
            throw new InputException(
                $"The form's part '{stray}' is not expected. This kind takes the texts kind and settings, and {files}."
            );
        }
    }

    /// <summary>Null for a simulation, which generates its data.</summary>
    private static StudyKind? KindOnData(string name)
    {
        if (name is SimulationStudy.Kind or "simulate")
            return null;
        string[] names = [.. StudyKinds.OnData.Select(kind => kind.Name), SimulationStudy.Kind];
        return StudyKinds.OnData.FirstOrDefault(kind => kind.Name == name || kind.Command == name)
            ?? throw new InputException($"A cluster computes no kind named '{name}'. {Spelling.Advice(name, names)}");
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

    private static async Task<IStudy> OnDataAsync(
        StudyKind kind,
        JsonObject given,
        IFormFileCollection files,
        CancellationToken cancellation
    )
    {
        var settings = new SettingTable(given);
        settings.RejectUnknown(StudyKinds.KeysOf(kind).Concat(DataKeys.All).Select(key => key.Name));
        if (files.GetFile(DataKeys.Data.Name) is null)
            throw new InputException("The study needs its data file, as the form's part 'data'.");

        using var posted = new PostedFiles();
        try
        {
            foreach (SettingKey key in FileKeys(kind))
            {
                if (await posted.SaveAsync(key, files, cancellation) is { } paths)
                    settings = settings.With(new Setting(key.Name, paths));
            }

            IStudy study = Read(kind, settings);
            StudyDefinition read = study.Definition;
            var stored = new StudyDefinition(read.Kind, read.Settings().ToJsonString(), read.Data)
            {
                Notes = [.. read.Notes.Select(posted.WithoutFolder)],
                Descriptions = read.Descriptions,
            };
            IStudy opened = StudyKinds.Open(stored.ToBytes());
            opened.Blocks?.Source = study.Blocks!.Source;
            return opened;
        }
        catch (InputException error)
        {
            throw new InputException(posted.WithoutFolder(error.Message));
        }
    }

    private static IStudy Read(StudyKind kind, SettingTable settings)
    {
        if (StudyKinds.AreIndependent(kind, settings))
            return StudyKinds.ReadIndependent(kind, settings);
        (Panel panel, string[] groups) = kind.Load(settings);
        return kind.Create(settings, panel, groups);
    }
}
