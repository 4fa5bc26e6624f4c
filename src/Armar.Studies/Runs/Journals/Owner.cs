namespace Armar.Studies.Runs.Journals;

/// <summary>Someone who has submitted a run to a coordinator.</summary>
/// <param name="Name">That of their token.</param>
/// <param name="HasCancelled">The run goes on for as long as some owner has not cancelled it.</param>
internal sealed record Owner(string Name, bool HasCancelled = false)
{
    /// <summary>Stands for whoever used a token without a name, or none, as everyone did up to release 0.2.</summary>
    public const string Unnamed = "";

    /// <summary>The owners of a run for which the journal records none.</summary>
    public static IReadOnlyList<Owner> Unrecorded { get; } = [new(Unnamed)];
}
