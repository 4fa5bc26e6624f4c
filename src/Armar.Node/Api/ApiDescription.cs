using Armar.Cli.Client;
using Armar.Studies.Runs;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace Armar.Node.Api;

/// <summary>What the OpenAPI document cannot learn from the endpoints' signatures.</summary>
internal static class ApiDescription
{
    public const string Submit = "submit";

    public static void Configure(OpenApiOptions options, long mostRequestBytes) =>
        options
            .AddDocumentTransformer(
                (document, _, _) =>
                {
                    document.Info = new OpenApiInfo
                    {
                        Title = "Armar",
                        Version = RunOutcome.Version,
                        Description =
                            "Runs studies on a cluster. After a 503, try again: a coordinator is taking over.",
                    };
                    document.Servers = [];
                    (document.Components ??= new()).SecuritySchemes = new Dictionary<string, IOpenApiSecurityScheme>
                    {
                        ["token"] = new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" },
                    };
                    document.Security = [new() { [new OpenApiSecuritySchemeReference("token", document)] = [] }];
                    return Task.CompletedTask;
                }
            )
            .AddOperationTransformer(
                (operation, _, _) =>
                {
                    if (operation.OperationId == Submit)
                        operation.RequestBody = Study(mostRequestBytes);
                    return Task.CompletedTask;
                }
            );

    private static OpenApiRequestBody Study(long mostBytes) =>
        new()
        {
            Required = true,
            Description = $"At most {mostBytes >> 20} MiB.",
            Content = new Dictionary<string, OpenApiMediaType>
            {
                ["multipart/form-data"] = new()
                {
                    Schema = new OpenApiSchema
                    {
                        Type = JsonSchemaType.Object,
                        Properties = new Dictionary<string, IOpenApiSchema>
                        {
                            ["kind"] = Text("The kind of study, as run.json or its command names it (backtest)."),
                            ["settings"] = Text(
                                "A JSON object under the keys of a study file, less those that name files."
                            ),
                            ["data"] = Text(
                                "A data file, in any format that Armar reads. Repeat it for several.",
                                "binary"
                            ),
                            ["groups"] = Text("A table of series and their groups.", "binary"),
                            ["codes"] = Text("A table of series and their transform codes.", "binary"),
                            ["descriptions"] = Text("A table of series and what each is.", "binary"),
                            ["since"] = Text("For a nowcast, an earlier release of a data file.", "binary"),
                        },
                    },
                },
                [ApiFormat.StudyType] = new()
                {
                    Schema = Text("A study as GET /api/runs/{id}/study returns it.", "binary"),
                },
            },
        };

    private static OpenApiSchema Text(string description, string? format = null) =>
        new()
        {
            Type = JsonSchemaType.String,
            Format = format,
            Description = description,
        };
}
