using Armar.Numerics.Algebra;
using Armar.Studies.Evaluation;
using Armar.Studies.Runs;

namespace Armar.Studies.Comparisons;

/// <summary>
/// Scores and tests forecasts that were made anywhere, with the same numbers as <c>armar compare</c>.
/// </summary>
public static class Comparison
{
    /// <summary>Compares the forecasts in some files, or in the folders of runs.</summary>
    /// <exception cref="InputException">A file or an option cannot be used, or nothing can be compared.</exception>
    public static ComparisonResult Run(
        IReadOnlyList<string> files,
        ComparisonOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(files);
        options ??= new ComparisonOptions();
        return FoldThreads.Limit(options.Execution.Workers, () => Cancellation.Observe(Compare, cancellation));

        ComparisonResult Compare()
        {
            Report(0);
            var study = new ComparisonStudy(new ComparisonInput(files, options.ToSettings(), Report));
            (EvaluationResults results, RunOutcome outcome) = study.Run(options.Execution.Folder);
            Report(files.Count + 1);
            return new ComparisonResult(results, outcome);
        }

        void Report(int done) => options.Execution.Progress?.Report(new StudyProgress(done, files.Count + 1));
    }
}
