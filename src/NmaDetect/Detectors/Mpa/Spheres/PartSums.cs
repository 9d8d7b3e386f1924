using System.Runtime.CompilerServices;
using NmaDetect.Detectors.Common;
using NmaDetect.Detectors.Mpa.Passing;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa.Spheres;

/// <summary>
/// Between the users of a <see cref="Part"/> and its joint hypotheses: their η multiply into one weight for each hypothesis, and a sum
/// for each hypothesis comes apart into their δ.
/// </summary>
/// <remarks>Rows are not padded to whole vectors. A vector that runs into the next row meets weights at the floor there.</remarks>
internal sealed class PartSums<TLane, TSemiring>
    where TLane : unmanaged, ILane<TLane>
    where TSemiring : ISemiring
{
    /// <summary>For each user, the product of its η and those of the part's later users.</summary>
    private readonly Row<Row<TLane>> _joint;
    private readonly Grid<Position, Hypothesis, TLane> _products, _remainders;
    private readonly Row<TLane> _one, _byPoint;

    public PartSums(Workspace workspace, Part[] parts, int codewords)
    {
        int users = Math.Max(parts.Max(part => part.Points.Length), 1);
        int vectors = Layout.LanesFor<TLane>(parts.Max(part => part.Hypotheses)) + 2;
        _joint = workspace.Scratch<Row<TLane>>(users);
        _products = new(workspace, users, vectors);
        _remainders = new(workspace.Zeroed<TLane>(users * vectors), users, vectors);
        _byPoint = workspace.Scratch<TLane>(codewords + TLane.Count);
        _one = workspace.Copy([DeepWeights<TLane, TSemiring>.Floor]);
        _one[0].Lane(0) = TSemiring.One;
    }

    /// <summary>The weight of each hypothesis, padded with the floor.</summary>
    /// <param name="part">The users.</param>
    /// <param name="heard">η by point, for each socket.</param>
    [MethodImpl(Compile.Inline)]
    public Row<TLane> Weigh(in Part part, Grid<Socket, Codeword, TLane> heard) =>
        part.Points.Length == 1 ? heard[part.FirstSocket] : part.Points.IsEmpty ? _one : WeighSeveral(part, heard);

    /// <summary>Where the sum for each hypothesis is to be written, before <see cref="Answer"/>.</summary>
    [MethodImpl(Compile.Inline)]
    public Row<TLane> SumsOf(in Part part, Grid<Socket, Codeword, TLane> answers) =>
        part.Points.Length == 1 ? answers[part.FirstSocket] : _remainders[0];

    /// <summary>Sums out the users one by one. Each pass gives the δ of one, and leaves the sums for the hypotheses of the rest.</summary>
    [MethodImpl(Compile.Inline)]
    public void Answer(in Part part, Grid<Socket, Codeword, TLane> heard, Grid<Socket, Codeword, TLane> answers)
    {
        for (int user = 0, hypotheses = part.Hypotheses; user < part.Points.Length - 1; user++)
        {
            int points = part.Points[user], socket = part.FirstSocket + user;
            Row<TLane> remainder = user == part.Points.Length - 2 ? answers[socket + 1] : _remainders[user + 1];

            // The last row may run into the next vector, where nothing of another frame may be left.
            _remainders[user, Layout.LanesFor<TLane>(hypotheses)] = DeepWeights<TLane, TSemiring>.Floor;
            SumOut(_remainders[user].As<float>(), points, hypotheses /= points, heard[socket], _joint[user + 1], remainder);
            DeepWeights<TLane, TSemiring>.Totals(_byPoint, points, answers[socket]);
        }
    }

    [MethodImpl(Compile.Hot)]
    private Row<TLane> WeighSeveral(in Part part, Grid<Socket, Codeword, TLane> heard)
    {
        int user = part.Points.Length - 1, hypotheses = part.Points[user];
        Row<TLane> later = _joint[user] = heard[part.FirstSocket + user];
        for (user--; user >= 0; hypotheses *= part.Points[user--])
        {
            Row<TLane> own = heard[part.FirstSocket + user];
            Row<float> products = _products[user].As<float>();
            later = later.Slice(0, Layout.LanesFor<TLane>(hypotheses));
            for (nint point = 0, points = part.Points[user]; point < points; point++, products = products.From(hypotheses))
            {
                TLane weight = own.Spread(point);
                for (nint vector = 0; vector < later.Length; vector++)
                {
                    products.Store(vector * TLane.Count, DeepWeights<TLane, TSemiring>.Product(weight, later[vector]));
                }
            }

            products.Store(0, DeepWeights<TLane, TSemiring>.Floor);
            later = _joint[user] = _products[user];
        }

        return later;
    }

    /// <summary>Takes sums as [points, hypotheses of the later users], and weighs and adds them along each axis.</summary>
    [MethodImpl(Compile.Hot)]
    private void SumOut(Row<float> sums, int points, int hypotheses, Row<TLane> own, Row<TLane> later, Row<TLane> remainder)
    {
        Row<TLane> byPoint = _byPoint;
        TLane floor = DeepWeights<TLane, TSemiring>.Floor;
        for (nint vector = 0; vector * TLane.Count < hypotheses; vector++)
        {
            TLane weights = later[vector], total = floor;
            for (nint point = 0, first = vector * TLane.Count; point < points; point++, first += hypotheses)
            {
                TLane sum = sums.Load<TLane>(first);
                total = TSemiring.TimesPlus(sum, own, point, total);
                byPoint[point] = TSemiring.TimesPlus(sum, weights, vector == 0 ? floor : byPoint[point]);
            }

            remainder[vector] = total;
        }
    }
}
