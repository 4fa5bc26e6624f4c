using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Simulations.Experiments;

namespace Armar.Studies.Simulations.Design;

/// <summary>The columns of a simulation's tables, but for the grid's variables.</summary>
internal static class OutputColumns
{
    public const string Study = "study";
    public const string Estimand = "estimand";

    public static Columns<(
        string Method,
        string Metric,
        double Value,
        double Error,
        long Count,
        double? Paper
    )> Summary =>
        new Columns<(string Method, string Metric, double Value, double Error, long Count, double? Paper)>()
            .Text("method", row => row.Method)
            .Text("metric", row => row.Metric)
            .Number("value", row => row.Value)
            .Number("mc_se", row => row.Error)
            .Whole("replications", row => row.Count)
            .Number("paper", row => row.Paper);

    public static Columns<(
        string Method,
        string Predictor,
        double Coefficient,
        double Share,
        double Error
    )> Selection =>
        new Columns<(string Method, string Predictor, double Coefficient, double Share, double Error)>()
            .Text("method", row => row.Method)
            .Text("predictor", row => row.Predictor)
            .Number("coefficient", row => row.Coefficient)
            .Number("frequency", row => row.Share)
            .Number("mc_se", row => row.Error);

    public static Columns<(string Method, string Reason, long Count, long First)> Failures =>
        new Columns<(string Method, string Reason, long Count, long First)>()
            .Text("method", row => row.Method)
            .Text("reason", row => row.Reason)
            .Whole("count", row => row.Count)
            .Whole("first_replication", row => row.First);

    public static Columns<(double Centre, double Density, double Error, double? Theory)> Density(
        Experiment experiment
    ) =>
        new Columns<(double Centre, double Density, double Error, double? Theory)>()
            .Number(experiment.DensityColumns.Value, row => row.Centre)
            .Number("density", row => row.Density)
            .Number("mc_se", row => row.Error)
            .Number(experiment.DensityColumns.Theory, row => row.Theory);

    public static Columns<(int Replication, string Method, StoredTrial Trial)> Replications(Experiment experiment) =>
        new Columns<(int Replication, string Method, StoredTrial Trial)>()
            .Whole("replication", row => row.Replication)
            .Text("method", row => row.Method)
            .ForEach(experiment.Measures.Index(), (columns, one) =>
                columns.Number(one.Item.Column, row =>
                    one.Index < row.Trial.Values.Count ? row.Trial.Values[one.Index] : null
                )
            )
            .Text("failure", row => row.Trial.Failure);

    /// <summary>They follow the others in the replications of a study with a generator.</summary>
    public static Columns<(StoredTrial Trial, StoredEstimate One)> Estimates =>
        new Columns<(StoredTrial Trial, StoredEstimate One)>()
            .Text("warning", row => row.Trial.Warning)
            .Text(Estimand, row => row.One.Estimand)
            .Number("truth", row => row.One.HasTruth ? row.One.Truth : null)
            .Number("estimate", row => row.One.HasValue ? row.One.Value : null)
            .Number("se", row => row.One.HasSe ? row.One.Se : null)
            .Number("lower", row => row.One.HasLower ? row.One.Lower : null)
            .Number("upper", row => row.One.HasUpper ? row.One.Upper : null)
            .Number("p_value", row => row.One.HasPValue ? row.One.PValue : null);

    public static bool Contains(string name, Experiment experiment)
    {
        IEnumerable<string> others =
            experiment is GeneratedExperiment ? Estimates.Names : Selection.Names.Concat(Density(experiment).Names);
        string[] names = [Study, .. Summary.Names, .. Failures.Names, .. Replications(experiment).Names, .. others];
        return names.Contains(name);
    }
}
