using System.Runtime.CompilerServices;
using NmaDetect.Detectors.Common;
using NmaDetect.Detectors.Mpa.Passing;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa.Tables;

/// <summary>
/// The iterations on whatever lies in the lanes. If there is a way to run them on plain weights, that goes first, and only the rare frame
/// that fails its <see cref="Agreement{TLane}"/> is done again on logarithms.
/// </summary>
internal sealed class TableMpa<TLane, TRule>(
    VariableNodeState<TLane> users,
    MessagePassing<TLane, TRule, Row<TLane>> onLogarithms,
    MessagePassing<TLane, LinearSumProduct, Row<TLane>>? onPlainWeights)
    where TLane : unmanaged, ILane<TLane>
    where TRule : ISemiring
{
    public int Iterations => users.Plan.Iterations;

    public string Method => onLogarithms.Method;

    /// <summary>Whether the last run left the beliefs as plain weights, and not in the form of the rule.</summary>
    public bool HasPlainBeliefs
    {
        [MethodImpl(Compile.Inline)]
        get => users.HasPlainBeliefs;
    }

    /// <summary>Works out the beliefs in the lanes whose bits are set. The first lane holds <paramref name="frame"/>.</summary>
    [MethodImpl(Compile.Inline)]
    public void Run(in FrameBatch batch, int frame, uint lanes)
    {
        users.HasPriors = batch.HasPriors;
        users.Occupied = lanes;
        onPlainWeights?.Run(batch, frame, lanes);
        uint left = onPlainWeights is null ? lanes : users.Agreement.Doubtful;
        if (left != 0)
        {
            onLogarithms.Run(batch, frame, left);
        }
    }
}
