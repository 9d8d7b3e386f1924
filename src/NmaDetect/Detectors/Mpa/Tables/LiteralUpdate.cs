using System.Runtime.CompilerServices;
using NmaDetect.Complexity;
using NmaDetect.Detectors.Common;
using NmaDetect.Detectors.Mpa.Passing;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa.Tables;

/// <summary>
/// (12) as the papers write and price it. For every edge and hypothesis it subtracts each user's faded codeword from each antenna's
/// sample in each slot. It keeps only the faded codewords, and those only for the one update. Messages are log-weights.
/// </summary>
internal sealed class LiteralUpdate<TLane>(KernelSetup setup, LaneBlock<TLane> block) : IResourceUpdate<TLane, Row<TLane>>
    where TLane : unmanaged, ILane<TLane>
{
    private readonly int _codewords = setup.Codebook.Codewords, _bits = setup.Codebook.BitsPerCodeword;

    /// <summary>
    /// −H·C, with a row for each codeword of each user of the resource in hand. Rows have an odd length, so that a column does not
    /// crowd into a few sets of the cache.
    /// </summary>
    private readonly Grid<Codeword, Sample, ComplexLane<TLane>> _faded =
        new(setup.Workspace, setup.Graph.MaxUsersPerResource * setup.Codebook.Codewords, setup.Samples | 1);

    /// <summary>Each user's faded codeword under the hypothesis in hand.</summary>
    private readonly Row<Row<ComplexLane<TLane>>> _sent = setup.Workspace.Scratch<Row<ComplexLane<TLane>>>(setup.Graph.MaxUsersPerResource);

    public string Name => "as the papers price it";

    public void Prepare(in FrameBatch batch, int frame, Grid<Socket, Codeword, TLane> first)
    {
    }

    [MethodImpl(Compile.Hot)]
    public void Update(in Layer layer, Row<Row<TLane>> fromUsers, Grid<Socket, Codeword, TLane> toUsers)
    {
        foreach (FunctionNode node in layer.Nodes)
        {
            ReadOnlySpan<int> edges = setup.Graph.EdgesOn(node.Resource);
            TLane.Step(DetectionPhase.Iteration, "faded codewords");
            for (int position = 0; position < edges.Length; position++)
            {
                block.Fade(edges[position], _faded.Slice(position * _codewords, _codewords));
            }

            TLane.Step(DetectionPhase.Iteration, "likelihoods and resource update");
            for (int target = 0; target < edges.Length; target++)
            {
                SumOverOthers(node.Resource, fromUsers.Slice(node.FirstSocket, node.Degree), target, toUsers[node.FirstSocket + target]);
            }
        }
    }

    /// <summary>The exponent of (13), summed over antennas and slots.</summary>
    [MethodImpl(Compile.Inline)]
    private static TLane Distance(Row<ComplexLane<TLane>> observations, Row<Row<ComplexLane<TLane>>> sent)
    {
        TLane realSquares = TLane.Of(0), imaginarySquares = realSquares;
        Row<ComplexLane<TLane>> first = sent[0];
        for (int sample = 0; sample < observations.Length; sample++)
        {
            TLane real = observations[sample].Real + first[sample].Real;
            TLane imaginary = observations[sample].Imaginary + first[sample].Imaginary;
            Cursor<Row<ComplexLane<TLane>>> users = sent.From(1).Walk();
            for (int left = sent.Length - 1; left != 0; left--)
            {
                Row<ComplexLane<TLane>> faded = users.Next();
                real += faded[sample].Real;
                imaginary += faded[sample].Imaginary;
            }

            realSquares = TLane.MultiplyAdd(real, real, realSquares);
            imaginarySquares = TLane.MultiplyAdd(imaginary, imaginary, imaginarySquares);
        }

        return realSquares + imaginarySquares;
    }

    [MethodImpl(Compile.Hot)]
    private void SumOverOthers(int resource, Row<Row<TLane>> fromUsers, int target, Row<TLane> message)
    {
        Row<ComplexLane<TLane>> observations = block.Observations[resource];
        Row<Row<ComplexLane<TLane>>> sent = _sent.Slice(0, fromUsers.Length);
        (int bits, int codewords) = (_bits, message.Length);
        message.Span.Fill(TLane.Of(SumProduct.Zero));
        for (int hypothesis = 0, hypotheses = 1 << (bits * sent.Length); hypothesis < hypotheses; hypothesis++)
        {
            // The digits of a hypothesis are the users' codewords.
            TLane others = TLane.Of(SumProduct.One);
            Cursor<Row<ComplexLane<TLane>>> signals = sent.Walk();
            Cursor<Row<TLane>> heard = fromUsers.Walk();
            for (int first = 0, digits = hypothesis; first < sent.Length * codewords; first += codewords, digits >>= bits)
            {
                nint codeword = digits & (codewords - 1);
                signals.Next() = _faded[first + codeword];
                Row<TLane> weights = heard.Next();
                if (first != target * codewords)
                {
                    others += weights[codeword];
                }
            }

            ref TLane sum = ref message[(hypothesis >> (bits * target)) & (codewords - 1)];
            sum = SumProduct.Plus(sum, others - Distance(observations, sent));
        }
    }
}
