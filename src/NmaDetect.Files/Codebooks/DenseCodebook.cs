using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace NmaDetect.Simulation.Files;

/// <summary>A codebook as files hold it: [K, M, N, T, Z], with zeros where a user does not send.</summary>
internal static class DenseCodebook
{
    public static Codebook Build(ComplexF[] values, int[] shape)
    {
        if (values.Length == 0 || shape[1] < 2 || !BitOperations.IsPow2(shape[1]))
        {
            throw new InvalidDataException(
                $"the codebook, {ReadAs(shape)}, needs users, resources and a power of two of codewords, from 2 up.");
        }

        CheckValues(values, shape);
        return Codebook.FromDense(values, shape[0], shape[1], shape[2], shape[3], shape[4]);
    }

    /// <summary>Refuses a value that is not finite, and a user that sends nothing.</summary>
    public static void CheckValues(ComplexF[] values, int[] shape)
    {
        if (IndexOfNonFinite(values) >= 0)
        {
            throw new InvalidDataException("the codebook has a NaN, or a value too large for single precision.");
        }

        int perUser = values.Length / shape[0];
        for (int user = 0; user < shape[0]; user++)
        {
            if (!values.AsSpan(user * perUser, perUser).ContainsAnyExcept(default(ComplexF)))
            {
                throw new InvalidDataException($"in the codebook, {ReadAs(shape)}, user {user} (counted from 0) has only zeros.");
            }
        }
    }

    public static int[] ShapeOf(Codebook codebook) =>
        [codebook.Graph.Users, codebook.Codewords, codebook.Graph.Resources, codebook.TransmitAntennas, codebook.Slots];

    public static ComplexF[] ValuesOf(Codebook codebook)
    {
        int[] shape = ShapeOf(codebook), strides = Axes.RowMajorStrides(shape);
        ComplexF[] dense = new ComplexF[shape[0] * strides[0]];
        for (int edge = 0; edge < codebook.Graph.Edges; edge++)
        {
            int start = (codebook.Graph.UserOf(edge) * strides[0]) + (codebook.Graph.ResourceOf(edge) * strides[2]);
            for (int codeword = 0; codeword < codebook.Codewords; codeword++)
            {
                codebook.Codeword(edge, codeword).CopyTo(dense.AsSpan(start + (codeword * strides[1])));
            }
        }

        return dense;
    }

    public static int IndexOfNonFinite(ComplexF[] values) =>
        values.Length == 0 || TensorPrimitives.IsFiniteAll(MemoryMarshal.Cast<ComplexF, float>(values))
            ? -1
            : Array.FindIndex(values, value => !Complex.IsFinite(value));

    private static string ReadAs(int[] shape) => $"read as [K, M, N, T, Z] = {StoredArray.Describe(shape)}";
}
