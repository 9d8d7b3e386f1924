using System.Runtime.CompilerServices;
using NmaDetect.Schemes;

namespace NmaDetect.Native;

/// <summary>The functions of nmadetect.h that build and run a detector.</summary>
internal static unsafe class DetectorFunctions
{
    public static void Create(Arguments arguments)
    {
        ReadOnlySpan<ComplexF> values = arguments.Array<ComplexF>().AsSpan("codebook");
        InlineArray5<nuint> lengths = arguments.Target<InlineArray5<nuint>>("shape");
        int[] shape = [.. Enumerable.Range(0, ShapedArray.MostAxes).Select(Axis)];
        OptionText options = arguments.Options();
        (Codebook codebook, string? doubt) = CodebookSources.FromDense(values, shape, ChecksAxes(options));
        Open(ref arguments, codebook, DetectorSettings.Read(options), doubt);

        int Axis(int axis) => lengths[axis] <= int.MaxValue
            ? (int)lengths[axis]
            : throw new ArgumentException($"shape[{axis}] is {lengths[axis]}; the shape is five size_t: K, M, N, T and Z.");
    }

    public static void CreateFromArray(Arguments arguments)
    {
        ShapedArray array = arguments.Target<ShapedArray>("codebook");
        OptionText options = arguments.Options();
        (Codebook codebook, string? doubt) = CodebookSources.FromDense(array, ChecksAxes(options));
        Open(ref arguments, codebook, DetectorSettings.Read(options), doubt);
    }

    public static void CreateScheme(Arguments arguments)
    {
        (string name, OptionText options) = (arguments.Text("scheme"), arguments.Options());
        (Codebook codebook, NamedScheme scheme) = CodebookSources.FromScheme(name, options);
        Open(ref arguments, codebook, DetectorSettings.Read(options, scheme));
    }

    public static void CreateFromFile(Arguments arguments)
    {
        (string path, OptionText options) = (arguments.Text("path"), arguments.Options());
        Codebook codebook = CodebookSources.FromFile(path, options);
        Open(ref arguments, codebook, DetectorSettings.Read(options));
    }

    public static void Destroy(Arguments arguments) => DetectorHandle.All.Close(arguments.Optional<Description>());

    public static void Detect(Arguments arguments) => Handle(ref arguments).Detect(arguments.Target<Batch>("batch"));

    public static string? DetectArrays(Arguments arguments) => Handle(ref arguments).Detect(arguments.Target<CallArrays>("arrays"));

    public static void CountFlops(Arguments arguments)
    {
        (DetectorHandle handle, Batch batch) = (Handle(ref arguments), arguments.Target<Batch>("batch"));
        arguments.Target<Operations>("operations") = new(handle.Count(batch));
    }

    public static void CountFlopsArrays(Arguments arguments)
    {
        (DetectorHandle handle, CallArrays arrays) = (Handle(ref arguments), arguments.Target<CallArrays>("arrays"));
        arguments.Target<Operations>("operations") = new(handle.Count(arrays));
    }

    public static void FramesIn(Arguments arguments)
    {
        FrameAxis frames = Handle(ref arguments).FramesIn(arguments.Target<ShapedArray>("y"));
        arguments.Target<nint>("frames") = (nint)frames.Count;
        arguments.Target<int>("has_frame_axis") = frames.IsPresent ? 1 : 0;
    }

    public static DetectorHandle Handle(ref Arguments arguments) => DetectorHandle.All.Find(arguments.Optional<Description>());

    private static bool ChecksAxes(OptionText options) => options.Switch("check-axes") ?? true;

    private static void Open(ref Arguments arguments, Codebook codebook, DetectorSettings settings, string? axisDoubt = null) =>
        arguments.Target<nint>("detector") = (nint)DetectorHandle.Open(codebook, settings, axisDoubt);
}
