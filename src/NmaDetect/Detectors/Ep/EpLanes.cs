using System.Runtime.CompilerServices;
using NmaDetect.Complexity;
using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Ep;

/// <summary>
/// The two ends of <see cref="EpKernel{TLane}"/>. Lanes run across the receive antennas of one frame if those fill half a vector, and
/// otherwise across frames. Either way the R antennas become <see cref="Rows"/> vectors, scaled as in <see cref="LaneBlock{TLane}"/>.
/// </summary>
internal abstract class EpLanes<TLane>
    where TLane : unmanaged, ILane<TLane>
{
    public int Rows { get; private set; }

    public int FramesAtOnce { get; private set; }

    public Grid<Edge, ReceiveAntenna, TransmitAntenna, ComplexLane<TLane>> Gains { get; private set; }

    public Grid<Resource, Sample, ComplexLane<TLane>> Observations { get; private set; }

    /// <summary>Base-2 log-weights.</summary>
    public Grid<User, Codeword, TLane> Priors { get; private set; }

    /// <summary>Base-2 log-weights, which the kernel fills.</summary>
    public Grid<User, Codeword, TLane> Beliefs { get; private set; }

    /// <summary>The beliefs without the priors, which the kernel fills if the call wants extrinsic LLRs.</summary>
    public Grid<User, Codeword, TLane> Likelihoods { get; private set; }

    public static EpLanes<TLane> Create(KernelSetup setup) =>
        2 * setup.ReceiveAntennas >= TLane.Count ? new AcrossAntennas(setup) : new AcrossFrames(setup);

    public abstract void Read(in FrameBatch batch, int frame);

    public abstract void Write(in FrameBatch batch, int frame);

    public abstract void WriteIteration(in FrameBatch batch, int frame, int iteration);

    private sealed class AcrossAntennas : EpLanes<TLane>
    {
        private readonly Codebook _codebook;
        private readonly FrameBeliefs<TLane> _frame;
        private readonly int _antennas;

        public AcrossAntennas(KernelSetup setup)
        {
            (_codebook, _frame, _antennas) = (setup.Codebook, new(setup), setup.ReceiveAntennas);
            (Rows, FramesAtOnce) = (Layout.LanesFor<TLane>(_antennas), 1);
            Gains = new(setup.Workspace, setup.Graph.Edges, Rows, _codebook.TransmitAntennas);
            Observations = new(setup.Workspace, setup.Graph.Resources, Rows * _codebook.Slots);
            Priors = new(setup.Workspace, setup.Graph.Users, _codebook.Codewords);
            Beliefs = new(setup.Workspace, setup.Graph.Users, _codebook.Codewords);
            Likelihoods = ExtrinsicMapping<TLane>.LikelihoodsFor(setup, Beliefs);
        }

        [MethodImpl(Compile.Hot)]
        public override void Read(in FrameBatch batch, int frame)
        {
            TLane.Step(DetectionPhase.Setup, "scale to unit noise");
            FrameScale scale = batch.ScaleOf(frame, Gaussians.LargestSample);
            ReadScaled(batch.Gains.GetRowSpan(frame), _codebook.TransmitAntennas, scale.Gain, Gains.All);
            float observationScale = scale.Observation * Log2Domain.RootBitsPerNat;
            ReadScaled(batch.Observations.GetRowSpan(frame), _codebook.Slots, observationScale, Observations.All);
            _frame.ReadPriors(batch, frame);
            for (int user = 0; user < Priors.Rows; user++)
            {
                Row<TLane> priors = Priors[user], given = _frame.Priors[user];
                for (int codeword = 0; codeword < priors.Length; codeword++)
                {
                    priors[codeword] = given.Spread(codeword);
                }
            }
        }

        public override void Write(in FrameBatch batch, int frame)
        {
            if (batch.WantsExtrinsic)
            {
                CopyFirstLanes(Likelihoods, _frame.LikelihoodRows);
            }

            CopyFirstLanes(Beliefs, _frame.BeliefRows);
            _frame.Write<SumProduct>(batch, frame);
        }

        public override void WriteIteration(in FrameBatch batch, int frame, int iteration)
        {
            CopyFirstLanes(Beliefs, _frame.BeliefRows);
            _frame.WriteIteration(batch, frame, iteration);
        }

        [MethodImpl(Compile.Hot)]
        private void ReadScaled(ReadOnlySpan<float> source, int columns, float scale, Row<ComplexLane<TLane>> values)
        {
            Layout.MatricesToLanes(source, _antennas, columns, values);
            foreach (ref ComplexLane<TLane> value in values)
            {
                value *= TLane.Of(scale);
            }
        }

        [MethodImpl(Compile.Hot)]
        private static void CopyFirstLanes(Grid<User, Codeword, TLane> source, Matrix<float> rows)
        {
            for (int user = 0; user < source.Rows; user++)
            {
                Row<TLane> weights = source[user];
                Row<float> row = rows[user];
                for (int codeword = 0; codeword < weights.Length; codeword++)
                {
                    row[codeword] = TLane.First(weights[codeword]);
                }
            }
        }
    }

    private sealed class AcrossFrames : EpLanes<TLane>
    {
        private readonly LaneBlock<TLane> _block;

        public AcrossFrames(KernelSetup setup)
        {
            (_block, Rows, FramesAtOnce) = (new(setup), setup.ReceiveAntennas, TLane.Count);
            (Gains, Observations, Priors, Beliefs) = (_block.Gains, _block.Observations, _block.Priors, _block.Beliefs);
            Likelihoods = _block.Likelihoods;
        }

        public override void Read(in FrameBatch batch, int frame) => _block.Load(batch, frame, Gaussians.LargestSample);

        public override void Write(in FrameBatch batch, int frame) => _block.Write<SumProduct>(batch);

        public override void WriteIteration(in FrameBatch batch, int frame, int iteration) =>
            _block.WriteIteration(batch, iteration, _block.Occupied);
    }
}
