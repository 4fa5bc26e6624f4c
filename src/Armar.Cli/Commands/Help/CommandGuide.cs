namespace Armar.Cli.Commands.Help;

/// <summary>What a command's help says beyond the options' lines. Options are named without their dashes.</summary>
/// <param name="Examples">Whole command lines.</param>
/// <param name="Usual">The options to list first.</param>
internal sealed record CommandGuide(IReadOnlyList<string> Examples, IReadOnlyList<string> Usual)
{
    /// <summary>Null for the headings that the studies' commands share.</summary>
    public IReadOnlyList<OptionGroup>? Groups { get; init; }
}

internal sealed record OptionGroup(string Heading, IReadOnlyList<string> Names);
