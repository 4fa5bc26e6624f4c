using Armar.Studies.Documents;

namespace Armar.Studies.Evaluation.Across;

/// <summary>One method's errors on one series at one horizon, summed over the origins: a row of accuracy.csv.</summary>
internal struct SeriesErrors(string target, int horizon, string method)
{
    public const string File = "accuracy.csv";

    private readonly string _target = target;
    private readonly int _horizon = horizon;
    private readonly string _method = method;
    private int _scaledCount;
    private double _sum;
    private double _absolute;
    private double _squares;
    private double _scaled;

    public static Columns<SeriesErrors> Columns { get; } =
        new Columns<SeriesErrors>()
            .Text("target", row => row._target)
            .Whole("horizon", row => row._horizon)
            .Text("method", row => row._method)
            .Whole("forecasts", row => row.Count)
            .Number("rmsfe", row => row.Rmsfe)
            .Number("mae", row => row._absolute / row.Count)
            .Number("relative_rmsfe", row => row.Rmsfe / row.BenchmarkRmsfe)
            .Number("bias", row => row._sum / row.Count)
            .Number("mase", row => row._scaled / row._scaledCount);

    public int Count { get; private set; }

    public readonly double Rmsfe => Math.Sqrt(_squares / Count);

    public double BenchmarkRmsfe { get; init; }

    /// <param name="error">The forecast less the outcome; NaN if there is none.</param>
    /// <param name="scale">MASE's; NaN if there is none.</param>
    public void Add(double error, double scale)
    {
        if (double.IsNaN(error))
            return;
        Count++;
        _sum += error;
        _absolute += Math.Abs(error);
        _squares += error * error;
        if (double.IsNaN(scale))
            return;
        _scaledCount++;
        _scaled += Math.Abs(error) / scale;
    }
}
