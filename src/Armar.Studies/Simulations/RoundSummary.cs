using Armar.Studies.Runs;
using Armar.Studies.Simulations.Summary;

namespace Armar.Studies.Simulations;

/// <summary>The summary of one round of a run that has a precision. It also says which round comes next.</summary>
internal sealed class RoundSummary(SimulationStudy round, SimulationSummary summary) : ISummary
{
    private int _added;

    public void Add(byte[] result)
    {
        summary.Add(result);
        _added++;
    }

    public StudyOutput Conclude()
    {
        StudyOutput output = summary.Conclude();
        var rule = new StoppingRule(round.Design, summary.Rows);
        bool isWhole = _added == round.Plan().Count;
        return output.Scoped(isWhole ? rule.Verdict() : "") with
        {
            Warnings = [.. output.Warnings, .. rule.Warnings()],
            NextRound = () => rule.Next() is { } counts ? round.With(counts) : null,
        };
    }
}
