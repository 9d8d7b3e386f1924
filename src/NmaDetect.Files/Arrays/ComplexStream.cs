using System.Runtime.InteropServices;

namespace NmaDetect.Simulation.Files;

/// <summary>Reads the values of an array in the order in which they are stored, as single-precision complex numbers.</summary>
internal sealed class ComplexStream(StoredArray array) : IDisposable
{
    private const int ChunkLength = 2048;

    private readonly float[] _realParts = new float[ChunkLength];
    private readonly float[] _imaginaryParts = new float[ChunkLength];
    private NumberStream? _values;
    private NumberStream? _imaginary;

    public void Read(Span<ComplexF> destination)
    {
        _values ??= array.Open();
        if (array.Interleaved)
        {
            _values.Read(MemoryMarshal.Cast<ComplexF, float>(destination));
            return;
        }

        _imaginary ??= array.OpenImaginary?.Invoke();
        for (int start = 0; start < destination.Length; start += ChunkLength)
        {
            int count = Math.Min(ChunkLength, destination.Length - start);
            _values.Read(_realParts.AsSpan(0, count));
            _imaginary?.Read(_imaginaryParts.AsSpan(0, count));
            for (int index = 0; index < count; index++)
            {
                destination[start + index] = new(_realParts[index], _imaginaryParts[index]);
            }
        }
    }

    /// <summary>Call after the last value, to have the checksum compared.</summary>
    public void Finish() => (_imaginary ?? _values)?.Finish();

    public void Dispose()
    {
        _values?.Dispose();
        _imaginary?.Dispose();
    }
}
