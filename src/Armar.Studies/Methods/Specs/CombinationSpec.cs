using Armar.Studies.Core;

namespace Armar.Studies.Methods.Specs;

/// <summary>
/// A combination as a user describes it: <c>[NAME=]POOLING[:A+B]</c>. A grid among its members stands for all of its
/// own.
/// </summary>
/// <param name="Alias">The NAME, if it has one.</param>
/// <param name="Pooling">How it pools.</param>
/// <param name="Members">Empty for a bare one, which pools every single method that was asked for.</param>
internal sealed record CombinationSpec(string? Alias, Pooling Pooling, IReadOnlyList<MethodSpec> Members)
{
    public static string[] Poolings { get; } = SettingTable.Choices<Pooling>().Split('|');

    public string Name => Alias ?? Body;

    /// <summary>How the list of methods refers to it.</summary>
    public string Text => Alias is null ? Body : $"{Alias}={Body}";

    private string Body =>
        SettingTable.Spell(Pooling)
        + (Members.Count == 0 ? "" : $":{string.Join('+', Members.Select(member => member.Name))}");
}
