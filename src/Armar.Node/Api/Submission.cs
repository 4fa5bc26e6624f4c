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
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.WebUtilities;

namespace Armar.Node.Api;

/// <summary>Turns a request into a checked study. Nothing in it is ever used as a path.</summary>
internal static class Submission
{
    private static readonly string[] Texts = ["kind", "settings"];

    public static async Task<IStudy> ReadAsync(
        HttpRequest request,
        MemoryBudget.Claim memory,
        CancellationToken cancellation
    )
    {
        if (request.HasFormContentType)
            return await FromFormAsync(await request.ReadFormAsync(cancellation), memory, cancellation);
        if (request.ContentType != ApiFormat.StudyType)
        {
            throw new ApiException(
                StatusCodes.Status415UnsupportedMediaType,
                "Send a study as a form, as in: "
                    + """curl -F kind=backtest -F 'settings={"target":"CPI"}' -F data=@series.csv"""
            );
        }
        return StudyKinds.OpenSubmitted(await BytesAsync(request, memory, cancellation));
    }

    /// <summary>A body that states its length is refused, if it must be, before it is sent.</summary>
    public static async Task<byte[]> BytesAsync(
        HttpRequest request,
        MemoryBudget.Claim memory,
        CancellationToken cancellation
    )
    {
        long? limit = request.HttpContext.Features.Get<IHttpMaxRequestBodySizeFeature>()?.MaxRequestBodySize;
        if (request.ContentLength > limit)
            throw new BadHttpRequestException("The request is too large.", StatusCodes.Status413PayloadTooLarge);
        if (request.ContentLength is not { } length)
        {
            // Its length is known only once it has arrived, in a temporary file.
            request.EnableBuffering();
            await request.Body.DrainAsync(cancellation);
            length = request.Body.Position;
            request.Body.Position = 0;
        }

        await memory.ResizeAsync(MemoryBudget.ForStored(length), inUse: 0, cancellation);
        byte[] body = GC.AllocateUninitializedArray<byte>((int)length);
        await request.Body.ReadExactlyAsync(body, cancellation);
        return body;
    }

    private static async Task<IStudy> FromFormAsync(
        IFormCollection form,
        MemoryBudget.Claim memory,
        CancellationToken cancellation
    )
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
            : await OnDataAsync(kind, settings, form.Files, memory, cancellation);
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
        MemoryBudget.Claim memory,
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

            if (!StudyKinds.AreIndependent(kind, settings))
            {
                long least = DataSize.Of(DataKeys.Paths(settings)).For(settings);
                await memory.ResizeAsync(MemoryBudget.ForFiles(least), inUse: 0, cancellation);
            }

            (StudyDefinition read, Func<int, byte[]>? blocks) = Define(kind, settings);
            await memory.ResizeAsync(MemoryBudget.ForStored(read.Data.Length), read.Data.Length, cancellation);
            var stored = new StudyDefinition(read.Kind, read.Settings().ToJsonString(), read.Data)
            {
                Notes = [.. read.Notes.Select(posted.WithoutFolder)],
                Descriptions = read.Descriptions,
            };
            IStudy opened = StudyKinds.Open(stored.ToBytes());
            opened.Blocks?.Source = blocks;
            return opened;
        }
        catch (InputException error)
        {
            throw new InputException(posted.WithoutFolder(error.Message));
        }
    }

    /// <summary>The study itself is let go, so that it is not in memory twice once its stored form is opened.</summary>
    private static (StudyDefinition Definition, Func<int, byte[]>? Blocks) Define(StudyKind kind, SettingTable settings)
    {
        IStudy study = Read(kind, settings);
        return (study.Definition, study.Blocks?.Source);
    }

    private static IStudy Read(StudyKind kind, SettingTable settings)
    {
        if (StudyKinds.AreIndependent(kind, settings))
            return StudyKinds.ReadIndependent(kind, settings);
        (Panel panel, string[] groups) = kind.Load(settings);
        return kind.Create(settings, panel, groups);
    }
}
