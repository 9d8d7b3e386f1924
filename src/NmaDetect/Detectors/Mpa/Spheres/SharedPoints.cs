using System.Runtime.CompilerServices;
using NmaDetect.Detectors.Common;
using NmaDetect.Detectors.Mpa.Passing;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa.Spheres;

/// <summary>Between a row of codewords and a row of their <see cref="Projections"/>, both across the lanes.</summary>
internal sealed class SharedPoints<TLane>
    where TLane : unmanaged, ILane<TLane>
{
    /// <summary>For each socket, the point of each codeword. It is empty where no two codewords share a point.</summary>
    private readonly Row<Row<int>> _pointOf;
    private readonly Row<TLane> _byPoint;

    public SharedPoints(KernelSetup setup, Sockets sockets, SphereLayout layout)
    {
        (Projections projections, AreShared) = (layout.Projections, layout.SharesPoints);
        (Workspace workspace, int codewords) = (setup.Workspace, setup.Codebook.Codewords);
        _pointOf = workspace.Copy<Row<int>>([.. sockets.EdgeOf.Span.ToArray()
            .Select(edge => projections.CodewordOf(edge).Length == codewords ? default : workspace.Copy(projections.PointOf(edge)))]);
        _byPoint = workspace.Scratch<TLane>(codewords);
    }

    /// <summary>Whether any two codewords share a point. If none do, there is nothing to map.</summary>
    public bool AreShared { get; }

    /// <summary>Replaces the weights of each socket's codewords with those of its points, padded with the floor.</summary>
    [MethodImpl(Compile.Hot)]
    public void Merge<TSemiring>(in FunctionNode node, Grid<Socket, Codeword, TLane> weights)
        where TSemiring : ISemiring
    {
        for (int socket = node.FirstSocket; socket < node.FirstSocket + node.Degree; socket++)
        {
            (Row<int> pointOf, Row<TLane> byPoint, Row<float> row) = (_pointOf[socket], _byPoint, weights[socket].As<float>());
            byPoint.Span.Fill(DeepWeights<TLane, TSemiring>.Floor);
            for (int codeword = 0; codeword < pointOf.Length; codeword++)
            {
                byPoint[pointOf[codeword]] = TSemiring.Plus(byPoint[pointOf[codeword]], TLane.Of(row[codeword]));
            }

            for (int point = 0; point < pointOf.Length; point++)
            {
                row[point] = TLane.First(byPoint[point]);
            }
        }
    }

    /// <summary>Gives each codeword the sum of its point, in place: no codeword's point has a higher number than the codeword.</summary>
    [MethodImpl(Compile.Hot)]
    public void Spread(in FunctionNode node, Grid<Socket, Codeword, TLane> sums)
    {
        for (int socket = node.FirstSocket; socket < node.FirstSocket + node.Degree; socket++)
        {
            (Row<int> pointOf, Row<float> row) = (_pointOf[socket], sums[socket].As<float>());
            for (int codeword = pointOf.Length - 1; codeword > 0; codeword--)
            {
                row[codeword] = row[pointOf[codeword]];
            }
        }
    }
}
