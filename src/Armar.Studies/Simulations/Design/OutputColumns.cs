using Armar.Studies.Simulations.Experiments;

namespace Armar.Studies.Simulations.Design;

/// <summary>The columns of a simulation's tables, but for the grid's variables.</summary>
internal static class OutputColumns
{
    public const string Summary = "method,metric,value,mc_se,replications,paper";
    public const string Selection = "method,predictor,coefficient,frequency,mc_se";

    public const string Failures = "method,reason,count,first_replication";

    public static bool Contains(string name, Experiment experiment) =>
        $"study,replication,failure,{Summary},{Selection},{Failures},{experiment.DensityColumns}"
            .Split(',')
            .Contains(name) || experiment.Measures.Any(measure => measure.Column == name);
}
