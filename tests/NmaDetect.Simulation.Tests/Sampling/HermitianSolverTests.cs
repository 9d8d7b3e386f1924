using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using NmaDetect.Simulation.Sampling;

namespace NmaDetect.Simulation.Tests.Sampling;

public sealed class HermitianSolverTests
{
    [Theory]
    [InlineData(1, 1, 3)]
    [InlineData(6, 9, 0.5)]
    [InlineData(7, 2, 1e6)]
    public void It_agrees_with_a_general_solver_also_on_a_singular_covariance(int size, int rank, double scale)
    {
        Matrix<Complex> factor = Matrix<Complex>.Build.Random(size, rank, seed: size), covariance = factor * factor.ConjugateTranspose();
        Matrix<Complex> whole = Matrix<Complex>.Build.DenseIdentity(size) + (scale * covariance);
        Complex[] values = [.. Matrix<Complex>.Build.Random(size, 1, seed: 0).Column(0)];
        Complex[] expected = [.. whole.Solve(MathNet.Numerics.LinearAlgebra.Vector<Complex>.Build.DenseOfArray(values))];
        HermitianSolver solver = new();

        solver.Factor(covariance.ToRowMajorArray(), size, scale);
        solver.Solve(values);

        Assert.Equal(1, solver.Pivots.ToArray().Aggregate((left, right) => left * right) / whole.Determinant().Real, 1e-7);
        Assert.All(expected.Zip(values), pair => Assert.Equal(0, (pair.First - pair.Second).Magnitude, 1e-7));
    }
}
