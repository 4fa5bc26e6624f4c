using Armar.Studies.Simulations.Experiments;

namespace Armar.Studies.Simulations.Design;

/// <summary>The columns of a simulation's tables, but for the grid's variables.</summary>
internal static class OutputColumns
{
    public const string Summary = "method,metric,value,mc_se,replications,paper";
    public const string Selection = "method,predictor,coefficient,frequency,mc_se";
    public const string Density = "correlation,density,mc_se,proposition_1";
    public const string Failures = "method,reason,count,first_replication";

    public static bool Contains(string name) =>
        $"study,replication,failure,{Summary},{Selection},{Density},{Failures}".Split(',').Contains(name)
        || Experiment.All.Any(experiment => experiment.Measures.Any(measure => measure.Column == name));
}
