namespace Armar.Numerics.Lasso;

/// <summary>The exact solution of a penalised regression on standardised columns, as λ falls.</summary>
internal interface IPathSolver
{
    /// <summary>At first, the smallest λ at which no penalised column is in the model.</summary>
    double Lambda { get; }

    /// <summary>RSS/T.</summary>
    double MeanSquare { get; }

    /// <summary>How many of the columns in the model have no penalty. They come first.</summary>
    int Unpenalised { get; }

    /// <summary>The columns in the model.</summary>
    ReadOnlySpan<int> Columns { get; }

    /// <summary>Their coefficients.</summary>
    ReadOnlySpan<double> Coefficients { get; }

    /// <summary>False if ties made it go round in circles.</summary>
    bool TryLowerTo(double lambda);
}
