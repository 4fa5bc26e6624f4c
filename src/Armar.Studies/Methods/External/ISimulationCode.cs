using System.Text.Json.Nodes;
using Armar.Studies.Runs;

namespace Armar.Studies.Methods.External;

/// <summary>A user's generator and estimators, in any language.</summary>
internal interface ISimulationCode
{
    /// <summary>The generator's.</summary>
    string Name { get; }

    /// <summary>A replication for each key, which alone fixes its random numbers.</summary>
    IEnumerable<Drawn> Run(JsonObject variables, string[] randomKeys, bool wantsFrame);
}

/// <summary>What one replication's generator and estimators returned.</summary>
/// <param name="Truth">Its failure and its warning are the generator's.</param>
/// <param name="Frame">The data, a column after another, if it was asked for.</param>
/// <param name="Estimates">By the name of the method.</param>
internal sealed record Drawn(Returned Truth, Returned? Frame, Dictionary<string, Returned> Estimates)
{
    public Returned Of(string method) => Estimates.GetValueOrDefault(method) ?? Returned.Failed(Fit.Stopped);
}
