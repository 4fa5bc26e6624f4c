using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Bvar;

/// <summary>The shocks that drive a VAR's paths, drawn step by step as they are asked for. Not thread-safe.</summary>
internal sealed class VarShocks(BayesianVar model, ResampledRows rows)
{
    private readonly List<Matrix> _steps = [];
    private Matrix? _sample;

    public BayesianVar Model => model;

    /// <summary>
    /// How far the shocks' covariance is shrunk to its diagonal. With nearly as many series as rows, the sample's would
    /// overfit when many of them are known.
    /// </summary>
    public double Shrinkage => 0.5 * model.Regressors.Length / (model.Regressors.Length + rows.Usable.Length);

    /// <summary>Each regressor's shock at the first step, for each row that can be drawn.</summary>
    public Matrix Sample =>
        _sample ??= Matrix.FromColumns([.. Streams.Select(stream => stream.Sample)], rows.Usable.Length).Transposed();

    private ResampledRows Rows => rows;

    private Stream[] Streams => field ??= Array.ConvertAll(model.Regressors, Open);

    private int[][] DriftRows =>
        field ??= [.. Enumerable.Range(0, SeriesShocks.ErrorsInDrift).Select(k => rows.Draw($"mean {k}"))];

    /// <summary>A series' shocks from the first step. They are the same however often it is opened.</summary>
    public Stream Open(VarEquation equation) =>
        new(this, new SeriesShocks(equation, rows.Usable, model.Options.PeriodsPerYear));

    /// <summary>What feeds the regressors' lags at a step: a row for each regressor, and a column for each path.</summary>
    public Matrix At(int step)
    {
        while (_steps.Count < step)
        {
            var shocks = Matrix.Uncleared(model.Regressors.Length, model.Options.Draws);
            using var scratch = Scratch.Open();
            Span<double> excess = scratch.Vector(shocks.Columns);
            for (int j = 0; j < shocks.Rows; j++)
                Streams[j].Next(shocks.Row(j), excess);
            _steps.Add(shocks);
        }
        return _steps[step - 1];
    }

    /// <summary>One series' shocks, a step at a time.</summary>
    internal sealed class Stream(VarShocks all, SeriesShocks shocks)
    {
        private int _step;

        /// <summary>Its shock at the first step, for each row that can be drawn.</summary>
        public double[] Sample => field ??= Array.ConvertAll(all.Rows.Usable, shocks.AtFirstStep);

        private double[] Volatility => field ??= shocks.Start(all.Model.Options.Draws);

        private double[] Drift => field ??= shocks.Drift(all.DriftRows);

        /// <param name="feeding">The part of each path's shock that later periods respond to, with its drift.</param>
        /// <param name="excess">The part that is out of reach, which moves this series alone.</param>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Next(Span<double> feeding, Span<double> excess)
        {
            shocks.Step(all.Rows.At(++_step), Volatility, excess);
            Span<Vector<double>> whole = MemoryMarshal.Cast<double, Vector<double>>(excess);
            Span<Vector<double>> clipped = MemoryMarshal.Cast<double, Vector<double>>(feeding);
            Vector<double> reach = Vector.Create(StandardRates.Reach);
            for (int k = 0; k < whole.Length; k++)
                clipped[k] = Vector.ClampNative(whole[k], -reach, reach);
            for (int path = whole.Length * Vector<double>.Count; path < excess.Length; path++)
                feeding[path] = double.ClampNative(excess[path], -StandardRates.Reach, StandardRates.Reach);
            Kernels.AddScaled(excess, -1, feeding);
            Kernels.AddScaled(feeding, 1, Drift);
        }
    }
}
