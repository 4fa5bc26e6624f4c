using Armar.Studies.Documents;
using Armar.Studies.Simulations.Summary;

namespace Armar.Studies.Tests.Simulations;

public class GridTests
{
    [Fact]
    public void A_member_has_the_same_numbers_from_a_flag_from_a_table_and_alone()
    {
        SimulationSummary flag = WithMethods("lasso,armar-lasso(criterion=aic|bic,window=30|40)");
        SimulationSummary alone = WithMethods("lasso,one=armar-lasso(criterion=aic,window=30)");
        SimulationSummary table = Simulated.Run(
            $"""
            methods = ["lasso", "mine"]
            {Simulated.Small}
            [method.mine]
            use = "armar-lasso"
            criterion = ["aic", "bic"]
            window = [30, 40]
            """
        );

        Estimate expected = alone.Of("one", "rmsfe");
        Assert.Equal(expected, flag.Of("armar-lasso(criterion=aic,window=30)", "rmsfe"));
        Assert.Equal(expected, table.Of("mine(criterion=aic,window=30)", "rmsfe"));
        Assert.NotEqual(expected, flag.Of("armar-lasso(criterion=aic,window=40)", "rmsfe"));
    }

    [Fact]
    public void The_best_members_of_a_large_grid_lead_the_table_and_the_chart()
    {
        SimulationSummary summary = WithMethods("rw,lasso(criterion=aic|bic|ebic,window=15|20|25|30|35|40)");
        string best = summary
            .Rows.Where(row => row.Metric == "rmsfe_ratio")
            .GroupBy(row => row.Method)
            .MinBy(rows => rows.Average(row => row.Estimate.Value))
            .Key;

        Assert.NotEqual("rw", best);
        Assert.Equal(best, summary.Conclude().Exhibits[0].Rows[0][0].Text);
        Assert.Equal(best, Assert.IsType<DotPlot>(summary.Conclude().Page.Lead).Labels[0]);
    }

    [Fact]
    public void A_lone_methods_chart_has_its_error_in_each_scenario()
    {
        SimulationSummary summary = WithMethods("lasso");

        Assert.Equal(
            [summary.Of("lasso", "rmsfe", 0).Value, summary.Of("lasso", "rmsfe", 1).Value],
            Assert.IsType<DotPlot>(summary.Conclude().Page.Lead).Series[0].Values
        );
    }

    private static SimulationSummary WithMethods(string methods) =>
        Simulated.Run(Simulated.Small, new() { ["methods"] = methods });
}
