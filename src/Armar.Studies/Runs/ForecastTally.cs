using Armar.Studies.Runs.Journals;

namespace Armar.Studies.Runs;

/// <summary>Counts the forecasts that a run computed, and those that it found in its folder or in earlier runs.</summary>
internal sealed class ForecastTally
{
    private readonly IReusingStudy _study;
    private readonly RunFolder _folder;
    private readonly StoredUnits _found;

    /// <summary>It is made before any unit is computed.</summary>
    public ForecastTally(IReusingStudy study, RunFolder folder)
    {
        _study = study;
        _folder = folder;
        using SqliteJournal journal = folder.OpenJournal();
        _found = journal.Units(folder.Run, study.Plan().IndexOf, countFailed: false);
    }

    /// <summary>Whether a cluster had all the results before the study was submitted.</summary>
    public bool WasFinished { get; set; }

    /// <summary>Reads every result once more, so it is called only if the counts are wanted.</summary>
    public (long Reused, long Computed) Count(EarlierRuns earlier)
    {
        (long reused, long computed) = (0, 0);
        using SqliteJournal journal = _folder.OpenJournal();
        foreach ((int place, string unit) in _study.Plan().Index())
        {
            if (journal.Read(_folder.Run, [unit]) is not [{ Failure: null } result])
                continue;
            long all = _study.CountForecasts(result.Bytes);
            long taken = WasFinished || _found.Contains(place) ? all : earlier.TakenIn(unit);
            reused += taken;
            computed += all - taken;
        }

        return (reused, computed);
    }
}
