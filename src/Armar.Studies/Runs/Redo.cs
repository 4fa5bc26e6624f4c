using Armar.Studies.Core;
using Armar.Studies.Runs.Journals;

namespace Armar.Studies.Runs;

/// <summary>Which of its stored results a run computes again when it is started once more.</summary>
internal enum Redo
{
    /// <summary>Those that might now come out otherwise, as they rest on code that could not be tracked.</summary>
    Doubtful,

    All,
}

/// <summary>Finds the stored results that a run must not take as they are.</summary>
internal static class StaleResults
{
    private const int ReadTogether = 64;

    public static List<string> In(Journal journal, string run, IStudy study, Redo redo)
    {
        bool areAllStale = redo == Redo.All || study.UntrackedCode.Count > 0;
        if (!areAllStale && study.Code is null)
            return [];

        // A shorter simulation may share a longer one's results, so units outside the plan count too.
        if (areAllStale)
            return [.. journal.Units(run).Keys];
        UnitPlan plan = study.Plan();
        IEnumerable<string> units = journal.Units(run, plan.IndexOf, countFailed: false).Indices().Select(k => plan[k]);
        return
        [
            .. from some in units.Chunk(ReadTogether)
            from result in journal.Read(run, some)
            where LateCode.In(study, result.Bytes).Count > 0
            select result.Unit.Name,
        ];
    }

    /// <summary>Why they are computed again, unless the user asked for it.</summary>
    public static string? Notice(IStudy study, Redo redo, int count)
    {
        if (count == 0 || redo == Redo.All)
            return null;
        string cause =
            study.UntrackedCode.Count > 0
                ? $"Armar cannot tell whether the code of {Figures.Some([.. study.UntrackedCode], 2)} has changed"
                : "they rest on code that was loaded only during a forecast";
        return $"Computing {Figures.Count(count, "stored unit")} again, as {cause}.";
    }
}
