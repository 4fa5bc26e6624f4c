using System.Text.Json.Nodes;
using Armar.Numerics.Arma;
using Armar.Numerics.Processes;
using Armar.Studies.Core;
using Armar.Studies.Documents;

namespace Armar.Studies.Simulations.Design;

/// <summary>Makes each scenario's process from a study's description, and refuses one that cannot be drawn.</summary>
internal sealed class ProcessReader
{
    private const int MostGroups = 100;
    private const int MostCoefficients = 1000;
    private const int MostCells = 50_000_000;
    private const double LargestNumber = 1e12;

    private readonly SettingTable _study;
    private readonly SettingTable _factor;
    private readonly SettingTable _shocks;
    private readonly SettingTable _errors;
    private readonly SignalSource _signal;
    private readonly SettingTable[] _groups;
    private readonly Dictionary<string, ArmaProcess> _known = [];

    public ProcessReader(SettingTable study)
    {
        _study = study;
        _groups = study.Sections("predictors", MostGroups);
        _factor = study.Section("factor");
        _shocks = study.Section("shocks");
        _errors = study.Section("errors");
        _signal = study.Read(SimulationKeys.Signal);
        if (_groups.Length == 0)
            throw study.Error("predictors", "describe at least one group, as in ar = [0.8] under [[predictors]].");
        Settled =
        [
            new("predictors", new JsonArray([.. _groups.Select(group => Resolve(group, ProcessKeys.OfGroup))])),
            new("factor", Resolve(_factor, ProcessKeys.OfFactor)),
            new("shocks", Resolve(_shocks, ProcessKeys.OfShocks)),
            new("errors", Resolve(_errors, ProcessKeys.OfErrors)),
        ];

        static JsonObject Resolve(SettingTable section, IReadOnlyList<SettingKey> keys)
        {
            section.RejectUnknown(keys.Select(key => key.Name));
            return section.Resolve(keys).ToJson();
        }
    }

    public IReadOnlyList<Setting> Settled { get; }

    /// <summary>The variables that some formula has named.</summary>
    public HashSet<string> Used { get; } = [];

    public RegressionProcess Read(Scenario scenario)
    {
        int predictors = (int)scenario.Number("n").GetValueOrDefault();
        var process = new RegressionProcess(Groups(scenario, predictors), Shocks(scenario))
        {
            Coefficients = Numbers(_study, ProcessKeys.Coefficients, scenario, MostCoefficients),
            Factor = Arma(_factor, scenario),
            Loading = scenario.Number("factor").GetValueOrDefault(),
            Errors = Arma(_errors, scenario),
            ErrorScale = Number(_errors, ProcessKeys.Sd, scenario, sd => sd >= 0, "zero or more") ?? 1,
        };
        if (process.Coefficients.Length > predictors)
        {
            throw _study.Error(
                "coefficients",
                $"there are {process.Coefficients.Length}, but n is {predictors}. Raise n, or give fewer."
            );
        }
        if (process.Loading != 0 && _factor.Keys.Count == 0)
        {
            throw _study.Error(
                "factor",
                "the grid asks for a factor, but the study describes none. "
                    + "Add ar = [0.9], say, under [factor], or set factor to 0."
            );
        }
        if ((long)predictors * (scenario.Periods + process.BurnIn) > MostCells)
        {
            throw _study.Error(
                "grid",
                $"at {scenario.Label}, n times t and a burn-in of {process.BurnIn} "
                    + $"is over the limit of {MostCells:N0} numbers."
            );
        }
        return scenario.Number("snr") is { } snr ? WithSignalToNoise(process, snr) : process;
    }

    private RegressionProcess WithSignalToNoise(RegressionProcess process, double snr)
    {
        if (_errors.Has("sd"))
            throw _errors.Error("sd", "the grid's snr sets the errors' size already. Remove one of the two.");
        RegressionProcess scaled = process.WithSignalToNoise(snr, _signal);
        if (scaled.ErrorScale > 0)
            return scaled;
        throw _study.Error(
            "coefficients",
            "with no signal, snr cannot set the errors' size. "
                + "Give a coefficient that is not zero, or take snr out of the grid."
        );
    }

    /// <summary>A group with no count takes the predictors that are left; n cuts off any beyond it.</summary>
    private PredictorGroup[] Groups(Scenario scenario, int predictors)
    {
        var groups = new List<PredictorGroup>();
        int left = predictors;
        foreach (SettingTable group in _groups)
        {
            double? count = Number(group, ProcessKeys.Count, scenario, IsCount, "a whole number");
            if (count is null && group != _groups[^1])
                throw group.Error("count", "only the last group may go without a count.");
            int taken = (int)Math.Min(count ?? left, left);
            groups.Add(new PredictorGroup(taken, Arma(group, scenario)));
            left -= taken;
        }

        if (left == 0)
            return [.. groups.Where(group => group.Count > 0)];
        string problem = $"at {scenario.Label}, the groups are {left} short of n.";
        throw _groups[^1].Error("count", $"{problem} Leave out the last one's count, and it takes the rest.");

        static bool IsCount(double number) => number >= 0 && double.IsInteger(number);
    }

    private Shocks Shocks(Scenario scenario)
    {
        string typed = _shocks.Read(ProcessKeys.Distribution) ?? "normal";
        // Only a word can stand for a distribution: "t" also names the grid's number of periods.
        if (scenario.Number(typed) is null && scenario.Text(typed) is { } chosen)
        {
            Used.Add(typed);
            typed = chosen;
        }

        string[] names = SettingTable.Choices<ShockDistribution>().Split('|');
        var distribution = (ShockDistribution)_shocks.Match("distribution", typed, names);
        double? freedom = Number(_shocks, ProcessKeys.Df, scenario, df => df >= 0.5, "0.5 or more");
        if (distribution == ShockDistribution.T && freedom is null)
            throw _shocks.Error("df", "Student's t needs its degrees of freedom, as in df = 5.");
        ShockStructure structure = _shocks.Read(ProcessKeys.Structure);
        double? rho =
            structure == ShockStructure.Equal
                ? Number(
                    _shocks,
                    ProcessKeys.Correlation,
                    scenario,
                    rho => rho is >= 0 and < 1,
                    "at least 0 and below 1"
                )
                : Number(_shocks, ProcessKeys.Correlation, scenario, rho => Math.Abs(rho) < 1, "between -1 and 1");
        return new Shocks(distribution, freedom ?? 0, rho ?? 0, structure);
    }

    private ArmaProcess Arma(SettingTable table, Scenario scenario)
    {
        double[] ar = Numbers(table, ProcessKeys.Ar, scenario, ArmaOptions.OrderLimit);
        double[] ma = Numbers(table, ProcessKeys.Ma, scenario, ArmaOptions.OrderLimit);
        string terms = $"[{string.Join(", ", ar.Select(Show))}]";
        string key = $"{terms} {string.Join(' ', ma.Select(Show))}";
        if (_known.TryGetValue(key, out ArmaProcess? process))
            return process;
        process = new ArmaProcess(ar, ma);
        if (!process.IsStationary)
        {
            throw table.Error(
                "ar",
                $"{terms} is not stationary (at {scenario.Label}): "
                    + $"every root must have a modulus above {Show(ArmaProcess.NearestRoot)}. Use smaller coefficients."
            );
        }
        _known[key] = process;
        return process;
    }

    private double[] Numbers(SettingTable table, SettingKey<string[]?> key, Scenario scenario, int most)
    {
        string[] formulas = table.Read(key) ?? [];
        return formulas.Length <= most
            ? [.. formulas.Select(formula => Evaluate(table, key, formula, scenario))]
            : throw table.Error(key, $"there may be at most {most} values.");
    }

    private double? Number(
        SettingTable table,
        SettingKey<string?> key,
        Scenario scenario,
        Func<double, bool> allowed,
        string range
    )
    {
        double? value = table.Read(key) is { } formula ? Evaluate(table, key, formula, scenario) : null;
        return value is { } number && !allowed(number)
            ? throw table.Error(key, $"it is {Show(number)} at {scenario.Label}, and must be {range}.")
            : value;
    }

    private double Evaluate(SettingTable table, string key, string formula, Scenario scenario)
    {
        double value = Formula.Evaluate(formula, Variable)
            ?? throw table.Error(key, $"'{formula}' is neither a number nor a formula such as \"0.1 + 2 * phi\".");
        return Math.Abs(value) <= LargestNumber
            ? value
            : throw table.Error(key, $"'{formula}' is too large, or undefined, at {scenario.Label}.");

        double Variable(string name)
        {
            Used.Add(name);
            return scenario.Number(name)
                ?? throw table.Error(
                    key,
                    scenario.Text(name) is { } word
                        ? $"{name} is '{word}', which is not a number."
                        : $"the grid has no variable '{name}'. {Spelling.Advice(name, scenario.Variables)}"
                );
        }
    }

    private static string Show(double number) => ((Cell)number).ToString();
}
