using System.Runtime.CompilerServices;
using NmaDetect.Complexity;
using NmaDetect.Detectors.Common;
using NmaDetect.Detectors.Mpa.Passing;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa.Tables;

/// <summary>
/// (12) on a table of log-likelihoods, which is exact at any depth. It sums out one user after another, each sum against its own largest
/// term: under three exponentials an entry, where Jacobian logarithms would take as many logarithms as well.
/// </summary>
internal sealed class LogTableUpdate<TLane, TPoints>(LikelihoodTables<TLane, TPoints> tables) : IResourceUpdate<TLane, Row<TLane>>
    where TLane : unmanaged, ILane<TLane>
    where TPoints : IAxis
{
    public string Name => tables.Name;

    public void Prepare(in FrameBatch batch, int frame, Grid<Socket, Codeword, TLane> first) => tables.Build<SumProduct>();

    [MethodImpl(Compile.Hot)]
    public void Update(in Layer layer, Row<Row<TLane>> fromUsers, Grid<Socket, Codeword, TLane> toUsers)
    {
        TLane.Step(DetectionPhase.Iteration, "resource update");
        foreach (ref readonly FunctionNode node in layer.Nodes)
        {
            Row<Row<TLane>> heard = fromUsers.Slice(node.FirstSocket, node.Degree);
            tables.MultiplyMessages<SumProduct>(heard.Slice(0, node.Degree - 1));
            Row<TLane> table = tables[node.Resource];
            for (int last = node.Degree - 1; last > 0; last--)
            {
                SumLast(table, tables.Joint[last], tables.Remainders[last], heard[last], toUsers[node.FirstSocket + last]);
                table = tables.Remainders[last];
            }

            table.Span.CopyTo(toUsers[node.FirstSocket].Span);
        }
    }

    /// <summary>Takes a table as [hypotheses of the earlier users, points of the last].</summary>
    /// <param name="table">The log-likelihoods.</param>
    /// <param name="joint">The product of the earlier users' η, for each of their hypotheses.</param>
    /// <param name="remainder">Receives the table with the last user summed out.</param>
    /// <param name="heard">η of that user.</param>
    /// <param name="answer">Receives its δ.</param>
    [MethodImpl(Compile.Hot)]
    private static void SumLast(Row<TLane> table, Row<TLane> joint, Row<TLane> remainder, Row<TLane> heard, Row<TLane> answer)
    {
        Grid<Hypothesis, TPoints, TLane> entries = new(table, joint.Length, heard.Length);
        for (int row = 0; row < entries.Rows; row++)
        {
            remainder[row] = LogDot(entries[row].Every(1, entries.Columns), heard);
        }

        for (int point = 0; point < entries.Columns; point++)
        {
            answer[point] = LogDot(entries.Column(point), joint);
        }
    }

    /// <summary>log₂ Σ 2^(entry + weight).</summary>
    [MethodImpl(Compile.Inline)]
    private static TLane LogDot(Line<TLane> entries, Row<TLane> weights)
    {
        TLane largest = entries[0] + weights[0], sum = TLane.Of(0);
        Cursor<TLane> entry = entries.Walk();
        foreach (TLane weight in weights)
        {
            largest = TLane.Max(largest, entry.Next() + weight);
        }

        entry = entries.Walk();
        foreach (TLane weight in weights)
        {
            sum += Log2Domain.Weight(entry.Next() + weight - largest);
        }

        return largest + TLane.Log2(sum);
    }
}
