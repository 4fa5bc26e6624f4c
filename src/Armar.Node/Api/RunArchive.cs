using System.IO.Compression;
using System.Net.Mime;
using Microsoft.AspNetCore.Http;

namespace Armar.Node.Api;

/// <summary>Sends a run's files as a zip archive, which is packed as it is sent and so takes no room.</summary>
/// <param name="folder">The name of the archive, and of the one folder in it.</param>
/// <param name="files">The means to open each file, by name.</param>
internal sealed class RunArchive(string folder, IReadOnlyDictionary<string, Func<Stream>> files) : IResult
{
    public async Task ExecuteAsync(HttpContext httpContext)
    {
        // A later fold may delete these files, and only those that are open by then stay readable.
        Dictionary<string, Stream> opened = [];
        try
        {
            foreach ((string name, Func<Stream> open) in files)
                opened[name] = open();
            await SendAsync(opened, httpContext.Response, httpContext.RequestAborted);
        }
        finally
        {
            foreach (Stream content in opened.Values)
                await content.DisposeAsync();
        }
    }

    private async Task SendAsync(
        Dictionary<string, Stream> opened,
        HttpResponse response,
        CancellationToken cancellation
    )
    {
        response.ContentType = MediaTypeNames.Application.Zip;
        response.Headers.ContentDisposition = $"attachment; filename={folder}.zip";

        // The archive writes some of its headers synchronously, which the response's own stream refuses.
        await using var archive = new ZipArchive(response.BodyWriter.AsStream(leaveOpen: true), ZipArchiveMode.Create);
        foreach ((string name, Stream content) in opened)
        {
            ZipArchiveEntry entry = archive.CreateEntry($"{folder}/{name}", CompressionLevel.Fastest);
            await using Stream packed = await entry.OpenAsync(cancellation);
            await content.CopyToAsync(packed, cancellation);
        }
    }
}
