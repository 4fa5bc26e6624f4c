using Armar.Numerics.Arma;
using Armar.Numerics.Methods;
using Armar.Studies.Core;
using Armar.Studies.Methods;
using Armar.Studies.Simulations.Experiments;

namespace Armar.Studies.Simulations.Design;

/// <summary>A method with its options, under the name that the study gives it.</summary>
internal sealed record Contender(string Name, string Method, MethodOptions Options);

/// <summary>The methods that a simulation compares.</summary>
/// <param name="All">In the study's order.</param>
/// <param name="Baseline">The one that ratios are taken to.</param>
/// <param name="FirstRow">Late enough for the lags of every method described, so that leaving one out changes no other's numbers.</param>
internal sealed record Contenders(Contender[] All, int Baseline, int FirstRow)
{
    private const int Most = 100;

    private static readonly MethodOptions Defaults = new()
    {
        YLags = 3,
        MaxErrorOrder = 2,
        Filter = new ArmaOptions { MaxP = 2, MaxQ = 2 },
    };

    public static Contenders Read(SettingTable study, Experiment experiment)
    {
        MethodOptions common = MethodKeys.Read(study, Defaults);
        SettingTable described = study.Section("method");
        if (described.Given.Count > Most)
            throw study.Error("method", $"a study may describe at most {Most} methods.");
        var known = new OrderedDictionary<string, Contender>(
            experiment.Methods.Select(name => KeyValuePair.Create(name, new Contender(name, name, common)))
        );
        foreach (string name in described.Given.Select(pair => pair.Key))
        {
            SettingTable own = described.Section(name);
            own.RejectUnknown(["use", .. MethodKeys.All.Select(key => key.Name)]);
            string method = experiment.Methods[own.Match("use", own.Text("use") ?? name, experiment.Methods)];
            known[name] = new Contender(name, method, MethodKeys.Read(own, common));
        }

        string[] names = [.. known.Keys];
        IEnumerable<string> listed = study.List("methods")?.Select(typed => names[study.Match("methods", typed, names)])
            ?? experiment.UsualMethods.Union(described.Given.Select(pair => pair.Key));
        string baseline = study.Record(
            "relative-to",
            study.Text("relative-to") is { } typed ? names[study.Match("relative-to", typed, names)] : listed.First()
        );
        string[] chosen = study.Record(
            "methods",
            [.. listed.Contains(baseline) ? listed.Distinct() : listed.Prepend(baseline).Distinct()]
        );
        return new Contenders(
            [.. chosen.Select(name => known[name])],
            Array.IndexOf(chosen, baseline),
            known.Values.Max(contender => contender.Options.FirstRow)
        );
    }
}
