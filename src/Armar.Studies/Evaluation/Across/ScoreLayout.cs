namespace Armar.Studies.Evaluation.Across;

/// <summary>What is scored across series. Scores are kept in flat arrays, by method and then in this order.</summary>
/// <param name="Methods">Their names.</param>
/// <param name="Benchmark">The place of the one that the others are held against.</param>
/// <param name="Horizons">In rising order.</param>
/// <param name="Levels">The intervals' coverage, in percent.</param>
internal sealed record ScoreLayout(string[] Methods, int Benchmark, int[] Horizons, int[] Levels)
{
    /// <summary>Every pair of methods is compared on every series.</summary>
    public const int MostMethods = 100;

    public const int Mase = 0;
    public const int Rmsse = 1;
    public const int QuantileLoss = 2;

    /// <summary>The coverage at the first level. Those at the others follow it.</summary>
    public const int Coverage = 3;

    /// <summary>How many scores a method has.</summary>
    public int Scores => Coverage + Levels.Length;

    /// <summary>How many scores a series has.</summary>
    public int Width => Methods.Length * Scores;

    public int Place(int method, int score) => (method * Scores) + score;
}
