using Armar.Studies.Core;
using Armar.Studies.Runs.Journals;

namespace Armar.Studies.Runs;

/// <summary>
/// Decides which of the users' methods are stopped early. A few units from all along the plan are computed first, and
/// a method that fails in all of them is not run in the others. Those wait for the decision, which therefore does not
/// depend on the number of workers. Not thread-safe.
/// </summary>
internal sealed class FirstFits
{
    private const int Units = 8;

    /// <summary>A method may have had no window in most of those units, and a failure or two says too little.</summary>
    private const int LeastFailures = 4;

    private readonly IReadOnlyList<string> _methods = [];
    private readonly HashSet<int> _awaited = [];

    /// <summary>The failures of each method that has had no success yet.</summary>
    private readonly Dictionary<string, List<Fit>> _unproven = [];

    /// <summary>Stops no method.</summary>
    public FirstFits() { }

    private FirstFits(IReadOnlyList<string> methods, int planCount)
    {
        _methods = methods;
        _unproven = methods.ToDictionary(method => method, _ => new List<Fit>());
        Indices = [.. Enumerable.Range(0, Units).Select(k => (int)(k * (planCount - 1L) / (Units - 1)))];
        _awaited = [.. Indices];
    }

    /// <summary>The places in the plan of the units that come first.</summary>
    public IReadOnlyList<int> Indices { get; } = [];

    public bool IsDecided => _awaited.Count == 0 || _unproven.Count == 0;

    /// <summary>
    /// The stopped methods' places among <see cref="IUserCode.Methods"/>. None until that is decided.
    /// </summary>
    public int[] Stopped { get; private set; } = [];

    /// <summary>What the user should be told, once some method is stopped.</summary>
    public string? Warning { get; private set; }

    /// <summary>
    /// With whatever the journal holds of those units. A run that retries its failed fits stops none.
    /// </summary>
    public static FirstFits Of(IStudy study, Journal? journal, string run, Redo redo)
    {
        if (study.Code is not { } code || redo == Redo.Failed || study.Plan() is not { Count: > Units } plan)
            return new FirstFits();

        var first = new FirstFits(code.Methods, plan.Count);
        foreach (UnitResult result in journal?.Read(run, [.. first.Indices.Select(index => plan[index])]) ?? [])
            first.Add(plan.IndexOf(result.Unit.Name), study.FitsOf(result));
        return first;
    }

    public void Add(int index, IEnumerable<Fit> fits)
    {
        if (!_awaited.Remove(index))
            return;
        foreach (Fit fit in fits)
        {
            if (!fit.HasFailed)
                _unproven.Remove(fit.Method);
            else if (fit.HasFailedInCode)
                _unproven.GetValueOrDefault(fit.Method)?.Add(fit);
        }

        if (_awaited.Count == 0)
            Decide();
    }

    private void Decide()
    {
        Stopped = [.. Enumerable.Range(0, _methods.Count).Where(k => Failures(k).Count >= LeastFailures)];
        if (Stopped.Length == 0)
            return;
        string methods = Figures.Some([.. Stopped.Select(k => _methods[k])], 3);
        Warning =
            $"The run goes on without {methods}, whose first fits all failed, as {Failures(Stopped[0])[0].Cause}. "
            + "--retry-failed tries every fit.";
    }

    private List<Fit> Failures(int method) => _unproven.GetValueOrDefault(_methods[method]) ?? [];
}
