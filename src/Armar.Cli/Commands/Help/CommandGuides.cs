using Armar.Studies.Catalog;
using Armar.Studies.Runs;

namespace Armar.Cli.Commands.Help;

/// <summary>The guide to each command. That of a study comes from its <see cref="StudyKind"/>.</summary>
internal static class CommandGuides
{
    public static CommandGuide For(string command) =>
        command switch
        {
            "inspect" => new(["armar inspect us-macro.csv"], ["target", "transform", "sheet", "table"]),
            "simulate" => new(
                ["armar simulate --list", "armar simulate paper-general-arma --set n=150 --replications 200"],
                ["list", "show", "replications", "set", "methods", "seed"]
            ),
            "compare" => new(
                [
                    "armar compare my-forecasts.csv",
                    "armar compare armar-runs/first armar-runs/second",
                    "armar compare january february --actuals data.csv",
                ],
                ["benchmark", "methods", "target", "actuals", "out"]
            ),
            "report" => new(["armar report armar-runs/first --leave-out 2020"], ["loss", "periods", "leave-out"]),
            "init" => new(["armar init example"], []),
            "completion" => new(["eval \"$(armar completion bash)\""], []),
            "schema" => new(["armar schema > armar.schema.json"], []),
            "options" => new(["armar options"], []),
            "node" => Node(),
            "status" => new(["armar status"], ["cluster"]),
            "cancel" or "fetch" or "delete" => new([$"armar {command} 3f9a1c07d2b64e58"], ["cluster"]),
            _ => Of(StudyKinds.OnData.Single(kind => kind.Command == command)),
        };

    private static CommandGuide Of(StudyKind kind) => new(kind.Examples, [.. kind.Usual.Select(key => key.Name)]);

    private static CommandGuide Node() =>
        new(
            ["armar node --role coordinator --data journal", "armar node --role worker"],
            ["role", "join", "workers", "data", "database"]
        )
        {
            Groups =
            [
                new("Addresses", ["host", "bind", "port", "http-bind", "http-port", "metrics-port"]),
                new(
                    "Security",
                    ["tls-cert", "tls-key", "tls-ca", "token-file", "behind-proxy", "insecure", "allow-code"]
                ),
            ],
        };
}
