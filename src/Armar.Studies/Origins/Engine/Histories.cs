using Armar.Numerics.Bvar;
using Armar.Numerics.Robust;
using Armar.Numerics.Seasonality;
using Armar.Studies.Core;
using Armar.Studies.Methods;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Keys;
using Armar.Studies.Origins.Windows;
using Armar.Studies.Panels;

namespace Armar.Studies.Origins.Engine;

/// <summary>
/// Cuts the long histories of one origin, for the methods that model the series together. Each series is read up to the
/// cutoff that the design gives it, and no further. Not thread-safe.
/// </summary>
internal sealed class Histories(ForecastDesign design, RowOrigin origin)
{
    /// <summary>A predictor needs this share of the history's rows.</summary>
    private const double LeastShare = 0.25;

    /// <summary>The ragged edge is used for so many rows after a target's last value, in a panel of so many series.</summary>
    private const int MostRaggedRows = 3;
    private const int MostRaggedSeries = 400;

    /// <summary>In judging a drift, no change counts for more than this many times the median one.</summary>
    private const double MostChange = 5;

    /// <summary>A series and its finer twin are compared over so many rows.</summary>
    private const int RowsCompared = 8;

    private readonly Dictionary<(int Last, int Rows, MethodSample Sample, bool IsToday), PanelHistory> _cut = [];

    public static bool UseRaggedEdge(Design design) => design.Predictors.Length <= MostRaggedSeries;

    public JointProblem Pose(TargetWindow target, int date)
    {
        TargetDefinition definition = design.Definition(target.Series);
        int horizon = date - target.Row;

        return new JointProblem(
            target.Series,
            most => History(target, most),
            ends => definition.OutcomeOfEnds(ends, horizon)
        )
        {
            IsAsPublished = true,
            FirstLevel = target.NextLevel,
            WantsDraws = !design.IsLive || design.IsShown(target.Series, origin.Row),
        };
    }

    /// <summary>Whether a level drifts by more than a random walk would, so that its changes are the thing to model.</summary>
    private static bool Drifts(double[] levels)
    {
        double[] sizes = new double[Math.Max(0, levels.Length - 1)];
        for (int t = 0; t < sizes.Length; t++)
            sizes[t] = Math.Abs(levels[t + 1] - levels[t]);
        double most = MostChange * Quantiles.Median(sizes.ToArray());
        double squares = 0;
        foreach (double size in sizes)
        {
            double counted = most > 0 ? Math.Min(size, most) : size;
            squares += counted * counted;
        }

        return sizes.Length > 0 && Math.Abs(levels[^1] - levels[0]) > 2 * Math.Sqrt(squares);
    }

    private static IEnumerable<LaterLevel> Later(
        Observations linear,
        (int Row, double Value, double Noise)? part,
        int lastRow
    )
    {
        for (int row = lastRow + 1; row <= linear.Last; row++)
            yield return new LaterLevel(row - lastRow, linear[row]);
        if (part is var (partRow, value, noise) && partRow > lastRow)
            yield return new LaterLevel(partRow - lastRow, value, noise);
    }

    /// <summary>A series moves as its finer twin does, unless their changes have lately differed much.</summary>
    private IEnumerable<LaterLevel> FromFiner(Series finer, CodedSeries coded, int lastRow, bool isSeasonal)
    {
        var twin = new CodedSeries(finer.Name, finer.Levels, coded.Transform);
        var means = new RowMeans(twin, finer.Timeline, finer.Levels.Last, design.Timeline);
        Observations whole = means.Whole(lastRow - RowsCompared);
        IEnumerable<int> recent = Enumerable.Range(lastRow - RowsCompared + 1, RowsCompared);
        double mismatch = recent.Average(row => Math.Abs(Gap(row) - Gap(row - 1)));
        double move = recent.Average(row => Math.Abs(coded.Linear[row] - coded.Linear[row - 1]));
        return mismatch <= move / 2
            ? Later(whole, means.Part(isSeasonal), lastRow)
                .Select(level => new LaterLevel(level.Step, level.Value + Gap(lastRow), level.Noise + mismatch))
            : [];

        double Gap(int row) => coded.Linear[row] - whole[row];
    }

    /// <summary>A long history finds faint or bygone patterns, so one counts only if the study's window has it too.</summary>
    private bool IsSeasonalOfLate(CodedSeries series, int first, int last, SeasonalRules rules) =>
        last - design.Window < first
        || SeriesWindow.Cut(series, last - design.Window + 1, last, design.MaxGap) is not { } recent
        || new AdjustedWindow(series, recent, design.Timeline, last, design.Outliers, rules).IsSeasonal;

    private double[] UsualLevels(Observations linear, int first, int last)
    {
        double[] levels = linear.Window(first, last);
        for (int row = first; row <= last && design.Outliers.Touches(row, last); row++)
            levels[row - first] = design.Outliers.Touches(row, row) ? double.NaN : levels[row - first];
        return levels.Contains(double.NaN) ? Array.FindAll(levels, double.IsFinite) : levels;
    }

    private PanelHistory History(TargetWindow target, int most)
    {
        int last = target.Rows.Last;
        Observations linear = design.Series[target.Series].With(origin[target.Series]!.Levels).Linear;
        int rows = Math.Min(most, last - linear.UnbrokenSince(last, design.MaxGap));
        bool isToday = design.IsToday(target.Series, origin.Row);
        MethodSample sample = target.Sample;
        return _cut.GetOrAdd((last, rows, sample, isToday), _ =>
        {
            int[] predictors = [.. design.OnRows.Concat(design.Bridged).Except(sample.Excluded)];
            return new PanelHistory(last, rows, predictors, series =>
                Cut(series, last, rows, sample.Adjustment, isToday)
            )
            {
                OtherKnown = [.. design.Known.Except(predictors)],
            };
        });
    }

    private SeriesHistory? Cut(int series, int lastRow, int rows, SeasonalRules rules, bool isToday)
    {
        if (origin[series] is not { } known)
            return null;
        StudySeries study = design.Series[series];
        CodedSeries coded = study.At(known);
        int cutoff = design.Cutoff(series, origin.Row, isToday);
        RowMeans? means = study.Published.IsApart
            ? new RowMeans(coded, study.Timeline, cutoff, design.Timeline)
            {
                Sums = study.Bridge.Rule == Aggregation.Sum,
                TakesLast = study.Bridge.Rule == Aggregation.Last,
            }
            : null;
        Observations linear = means?.Whole(lastRow - rows - 1) ?? coded.Linear;
        cutoff = means is null ? cutoff : linear.Last;

        int last = linear.LatestBy(Math.Min(lastRow, cutoff));
        if (last < 0 || lastRow - last > Math.Max(design.MaxGap, MostRaggedRows))
            return null;
        int first = Math.Max(lastRow - rows, linear.UnbrokenSince(last, design.MaxGap)) + 1;
        if (last - first + 1 < Math.Max(2, LeastShare * rows))
            return null;
        double[] usual = UsualLevels(linear, first - 1, last);
        bool isLevel = coded.Transform.Differences == 0 && !Drifts(usual);
        var modelled = new CodedSeries(study.Name, linear, new Transform(isLevel ? 1 : 2));
        if (SeriesWindow.Cut(modelled, first, last, design.MaxGap) is not { } window)
            return null;
        if (rules != SeasonalRules.None && !IsSeasonalOfLate(modelled, first, last, rules))
            rules = SeasonalRules.None;
        var adjusted = new AdjustedWindow(modelled, window, design.Timeline, last, design.Outliers, rules);
        if ((window with { Values = adjusted.Values }).IsConstant(modelled.Transform))
            return null;

        int lag = lastRow - last;
        double[] rates = new double[rows];
        Array.Fill(rates, double.NaN);
        adjusted.Rates.CopyTo(rates, rows - lag - adjusted.Rates.Length);
        int steps =
            design.Known.Contains(series) ? int.MaxValue
            : UseRaggedEdge(design) ? MostRaggedRows
            : 0;
        IEnumerable<LaterLevel> later = Later(linear.UpTo(cutoff), means?.Part(adjusted.IsSeasonal), lastRow);
        if (isToday && lag == 0 && linear.UpTo(cutoff).Last == lastRow && study.Published.Finer is { } finer)
            later = FromFiner(finer, coded, lastRow, adjusted.IsSeasonal);
        return new SeriesHistory(study.Name, new VarSeries(rates, isLevel), window.Linear)
        {
            IsLogged = coded.Transform.TakesLogs,
            UsualLevels = usual,
            Lag = lag,
            Effect = step => adjusted.EffectAhead(step + lag),
            Spread = step => adjusted.SpreadAhead(step + lag),
            Later =
            [
                .. later
                    .TakeWhile(level => level.Step <= steps)
                    .Where(level => double.IsFinite(level.Value + level.Noise)),
            ],
        };
    }
}
