using System.Text.Json.Nodes;
using Armar.Studies.Core;
using Armar.Studies.Documents;

namespace Armar.Cli.Terminal;

/// <summary>What a command has to say when it ends, in order of importance within each part.</summary>
/// <param name="Title">What was done.</param>
/// <param name="Answer">The findings, a paragraph each. The first is always printed.</param>
internal sealed record Summary(string Title, IReadOnlyList<string> Answer)
{
    /// <summary>The answer's last paragraph, if that says what the results cover. It is always printed too.</summary>
    public string? Scope { get; init; }

    /// <summary>The settings in plain words.</summary>
    public IReadOnlyList<(string Label, string Value)> Facts { get; init; } = [];

    /// <summary>A brief summary shows the first alone, cut from the bottom and from the right.</summary>
    public IReadOnlyList<Exhibit> Exhibits { get; init; } = [];

    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    /// <summary>What to open or type next. These lines are not broken, so that they can be copied.</summary>
    public IReadOnlyList<string> NextSteps { get; init; } = [];

    /// <summary>What --json prints after the title, the answer and the warnings.</summary>
    public Func<JsonObject> Data { get; init; } = () => [];
}
