namespace Armar.Studies.Simulations.Generators;

/// <summary>A simulation's generator and estimators, in C#. Several threads call them at once.</summary>
public abstract class Generator
{
    private protected Generator() { }

    /// <summary>
    /// Change it whenever the delegates change. Without one, the results in a folder are computed again on every run.
    /// </summary>
    public string? Version { get; init; }

    internal abstract IEnumerable<string> EstimatorNames { get; }

    internal abstract (object? Data, IReadOnlyDictionary<string, double>? Truth) Draw(
        Random random,
        Variables variables
    );

    internal abstract IReadOnlyDictionary<string, double> Estimate(string name, object? data, Random random);
}

/// <inheritdoc />
/// <typeparam name="TData">
/// For Armar's own methods, a dictionary from the names of columns to arrays of doubles, one of which is named y.
/// </typeparam>
/// <param name="generate">Draws one replication's data, and gives the true value of each estimand if it can.</param>
public sealed class Generator<TData>(
    Func<Random, Variables, (TData Data, IReadOnlyDictionary<string, double>? Truth)> generate
) : Generator
{
    /// <summary>
    /// By name. Each is given the data, which it must not change, and random numbers of its own. It returns numbers
    /// under names such as <c>phi</c>, <c>phi.se</c>, <c>phi.lower</c>, <c>phi.upper</c> and <c>phi.p_value</c>.
    /// </summary>
    public IDictionary<string, Func<TData, Random, IReadOnlyDictionary<string, double>>> Estimators { get; } =
        new OrderedDictionary<string, Func<TData, Random, IReadOnlyDictionary<string, double>>>();

    internal override IEnumerable<string> EstimatorNames => Estimators.Keys;

    internal override (object? Data, IReadOnlyDictionary<string, double>? Truth) Draw(
        Random random,
        Variables variables
    ) => generate(random, variables);

    internal override IReadOnlyDictionary<string, double> Estimate(string name, object? data, Random random) =>
        Estimators[name]((TData)data!, random);
}
