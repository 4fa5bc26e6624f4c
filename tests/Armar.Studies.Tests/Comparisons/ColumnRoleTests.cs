using Armar.Studies.Comparisons;

namespace Armar.Studies.Tests.Comparisons;

/// <summary>Columns whose part in a table of forecasts shows only in their values.</summary>
public sealed class ColumnRoleTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    [Theory]
    [InlineData("0 1 2 3 4 5", false)]
    [InlineData("11 12 13 17 18 19", false)]
    [InlineData("3 0 4 1 5 2", false)]
    [InlineData("1 1 2 2 3 3", false)]
    [InlineData("0 1 2 0 1 2", false)]
    [InlineData("100 103 107 110 114 120", true)]
    [InlineData("2 0 3 1 0 4", true)]
    [InlineData("0 0 0 0 0 0", true)]
    public void A_column_headed_Index_is_a_model_unless_it_counts(string values, bool isModel)
    {
        IEnumerable<string> rows = values.Split(' ').Select((value, t) => $"{t + 2},{t + 1},{t % 3},{value},1.5");

        ComparisonResult result = Compare("ds,cutoff,y,Index,other", rows);

        Assert.Equal(isModel, result.Accuracy.Any(row => row.Method == "Index"));
    }

    [Theory]
    [InlineData("Region", "North", "South")]
    [InlineData("Store", "1", "2")]
    [InlineData("State,Purpose", "NSW,Work", "NSW,Holiday", "VIC,Work")]
    public void Any_number_of_fables_key_columns_name_the_targets(string headings, params string[] keys)
    {
        IEnumerable<string> rows =
            from fold in Enumerable.Range(1, 6)
            from key in keys.Index()
            from model in Enumerable.Range(1, 2)
            let mean = model * (key.Index + 1)
            select $"{fold},{key.Item},m{model},2018 {new DateTime(2018, fold, 1):MMM},\"N({mean}, 9)\",{mean},0";

        ComparisonResult result = Compare($".id,{headings},.model,Month,Trips,.mean,actual", rows);

        Assert.Equal(
            keys.Select((key, k) => (key.Replace(',', '.'), (double?)k + 1)),
            result.Accuracy.Where(row => row.Method == "m1").Select(row => (row.Target, row.Rmsfe))
        );
    }

    [Fact]
    public void Distributions_do_not_tell_apart_two_forecasts_of_one_thing()
    {
        IEnumerable<string> rows =
            from fold in Enumerable.Range(1, 6)
            from mean in Enumerable.Range(1, 2)
            select $"{fold},ets,2018-0{fold},\"N({mean}, 9)\",{mean},0";

        string refusal = Assert
            .Throws<InputException>(() => Compare(".id,.model,Month,Trips,.mean,actual", rows))
            .Message;

        Assert.Contains("has another forecast", refusal, StringComparison.Ordinal);
    }

    public void Dispose() => _folder.Dispose();

    private ComparisonResult Compare(string headings, IEnumerable<string> rows) =>
        Comparison.Run([_folder.Write("table.csv", string.Join('\n', rows.Prepend(headings)))]);
}
