using System.Text.Json.Nodes;
using Armar.Numerics.Algebra;
using Armar.Studies.Core;
using Armar.Studies.Runs.Journals;

namespace Armar.Studies.Runs;

/// <summary>What a report needs to know of a study, whether or not it has units to compute.</summary>
internal interface IDescribedStudy
{
    /// <summary>A few words that tell it from other runs in a list.</summary>
    string Title { get; }

    StudyDefinition Definition { get; }

    /// <summary>Its settings in plain words.</summary>
    IEnumerable<(string Label, string Value)> Description { get; }

    /// <summary>False if its periods are numbered, so that 2020 in a table is no year.</summary>
    bool IsDated => true;

    /// <summary>The names of the tables that it writes.</summary>
    IEnumerable<string> Files { get; }

    /// <summary>
    /// Each method's kind, options and nesting, by name, for run.json. Empty for a study that has no methods.
    /// </summary>
    JsonObject DescribeMethods() => [];
}

/// <summary>
/// A list of units, a pure function from a unit to its result, and a fold from the results to tables.
/// </summary>
internal interface IStudy : IDescribedStudy
{
    /// <summary>The users' code that its units run, if they run any.</summary>
    IUserCode? Code => null;

    /// <summary>Its data, if that is too large for its definition to hold.</summary>
    DataBlocks? Blocks => null;

    /// <summary>Whether computing its units runs users' code. Opening it and folding its results never do.</summary>
    bool RunsCode => Code is not null;

    /// <summary>Whether some method is a user's, in any language. Only such a fit can fail by chance.</summary>
    bool HasUsersMethods => Code is not null;

    /// <summary>The kinds of method whose results are never reused, as their code may have changed unseen.</summary>
    IReadOnlyList<string> UntrackedCode => Code?.Untracked ?? [];

    /// <summary>
    /// If its results decide how many of its units are needed, the smaller study to run first. Each round has the
    /// same fingerprint, and its outcome gives the next.
    /// </summary>
    IStudy? FirstRound => null;

    /// <summary>A lower bound on the memory that its largest unit needs; 0 if that is not known.</summary>
    long LeastUnitBytes => 0;

    /// <summary>
    /// Runs that code far enough to know that it can run here, in the versions that the study records.
    /// </summary>
    /// <exception cref="InputException">It cannot.</exception>
    void CheckCode() => Code?.Check();

    /// <summary>A sentence for each flag among these settings that does not reach one of its methods.</summary>
    IEnumerable<string> UnheededFlags(SettingTable given) => [];

    UnitPlan Plan();

    /// <summary>Thread-safe, and the same bytes wherever it runs.</summary>
    byte[] Compute(string unit);

    /// <exception cref="OperationCanceledException">The unit was stopped part of the way through.</exception>
    sealed byte[] Compute(string unit, CancellationToken cancellation)
    {
        byte[] result = Cancellation.Observe(() => Compute(unit), cancellation);
        return Code?.Late.AppendTo(result) ?? result;
    }

    /// <summary>How each fit in a unit's result went. Combinations only repeat their members' failures.</summary>
    IEnumerable<Fit> Fits(byte[] result) => [];

    /// <summary>
    /// Those that a run follows as it goes. Studies without code are spared reading each result twice.
    /// </summary>
    sealed Fit[] FitsOf(UnitResult result) => Code is null || result.Failure is not null ? [] : [.. Fits(result.Bytes)];

    ISummary StartSummary();
}

/// <summary>The fold from a study's results to its tables. One thread uses it at a time.</summary>
internal interface ISummary
{
    /// <summary>Is given each result in plan order.</summary>
    void Add(byte[] result);

    /// <summary>Is called once, after the last result.</summary>
    StudyOutput Conclude();
}
