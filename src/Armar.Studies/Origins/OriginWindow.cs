using Armar.Numerics.Algebra;
using Armar.Numerics.Methods;
using Armar.Studies.Panels;

namespace Armar.Studies.Origins;

/// <summary>The predictors that can be used over one span of rows, and why the others cannot. One published late enters by its latest values.</summary>
internal sealed class OriginWindow
{
    public OriginWindow(ForecastDesign design, CodedSeries[] known, int first, int origin)
    {
        var columns = new List<double[]>();
        foreach (int j in design.Predictors)
        {
            // A sole target predicts nothing, so it need not be filtered.
            if (design.Targets is [int only] && only == j)
                continue;
            int lag = design.InformationSet.Lags[j];
            SeriesWindow? window = SeriesWindow.Cut(known[j], first - lag, origin - lag, design.MaxGap);
            if (window is null || window.IsConstant(known[j].Transform))
            {
                (window is null ? Incomplete : Constant).Add(j);
                continue;
            }

            if (window.Filled > 0)
                Filled.Add(j);
            Usable.Add(j);
            columns.Add(window.Values);
        }

        All = new PredictorWindow(Matrix.FromColumns(columns, origin - first + 1))
        {
            Names = Usable.Select(j => known[j].Name),
        };
    }

    /// <summary>The series in each column.</summary>
    public List<int> Usable { get; } = [];

    public List<int> Incomplete { get; } = [];

    public List<int> Constant { get; } = [];

    public SortedSet<int> Filled { get; } = [];

    public PredictorWindow All { get; }

    /// <summary>A target's predictors, and the series in each of their columns.</summary>
    public (PredictorWindow Predictors, List<int> Series) For(int target) =>
        Usable.IndexOf(target) is >= 0 and int column
            ? (All.Without(column), Usable.FindAll(j => j != target))
            : (All, Usable);
}
