using System.Runtime.CompilerServices;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Common;

/// <summary>
/// Extrinsic LLRs from a user's likelihoods, which are its beliefs without its prior. Each bit is weighed with the priors of the other
/// bits alone. Its own is never added, so no size of it can cancel.
/// </summary>
internal sealed class ExtrinsicMapping<TLane>(KernelSetup setup)
    where TLane : unmanaged, ILane<TLane>
{
    private readonly Row<TLane> _priorLlr = Room(setup, setup.Codebook.BitsPerCodeword), _weights = Room(setup, setup.Codebook.Codewords);

    /// <summary>Room for the likelihoods that go with some beliefs. It is empty unless the detector gives extrinsic LLRs.</summary>
    public static Grid<User, TColumn, TLane> LikelihoodsFor<TColumn>(KernelSetup setup, Grid<User, TColumn, TLane> beliefs)
        where TColumn : IAxis =>
        setup.Options.Extrinsic ? new(Room(setup, beliefs.All.Length), beliefs.Rows, beliefs.Columns) : default;

    /// <summary>The likelihoods are base-2 logarithms. The two rows of LLRs may be the same.</summary>
    [MethodImpl(Compile.Hot)]
    public void Llrs<TSemiring>(Row<TLane> likelihoods, Row<TLane> priorLlr, Row<TLane> llr)
        where TSemiring : ISemiring
    {
        priorLlr.Span.CopyTo(_priorLlr.Span);

        // Near 0, the best likelihoods round no prior away.
        TLane best = Lanes.Largest(likelihoods[0], likelihoods.From(1));
        for (int bit = 0, place = _weights.Length >> 1; bit < llr.Length; bit++, place >>= 1)
        {
            TLane own = _priorLlr[bit];
            _priorLlr[bit] = TLane.Of(0);
            BitMapping<TLane>.LogPriors(_priorLlr, _weights);
            _priorLlr[bit] = own;
            for (int codeword = 0; codeword < _weights.Length; codeword++)
            {
                _weights[codeword] += likelihoods[codeword] - best;
            }

            llr[bit] = BitMapping<TLane>.LogLlr<TSemiring>(_weights, place);
        }
    }

    /// <summary>The same for every user.</summary>
    [MethodImpl(Compile.Hot)]
    public void Llrs<TSemiring>(Grid<User, Codeword, TLane> likelihoods, Grid<User, Bit, TLane> priorLlr, Grid<User, Bit, TLane> llr)
        where TSemiring : ISemiring
    {
        for (int user = 0; user < llr.Rows; user++)
        {
            Llrs<TSemiring>(likelihoods[user], priorLlr[user], llr[user]);
        }
    }

    private static Row<TLane> Room(KernelSetup setup, int count) => setup.Options.Extrinsic ? setup.Workspace.Spare<TLane>(count) : default;
}
