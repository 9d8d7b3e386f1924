namespace NmaDetect.Native;

/// <summary>The functions of nmadetect.h that make codebooks, symbols and signals.</summary>
internal static class SignalFunctions
{
    public static void ToSymbols(Arguments arguments) => DetectorFunctions.Handle(ref arguments).Transmitter
        .ToSymbols(arguments.Array<byte>().AsSpan("bits"), arguments.Array<int>().AsSpan("symbols"));

    public static void ToBits(Arguments arguments) => DetectorFunctions.Handle(ref arguments).Transmitter
        .ToBits(arguments.Array<int>().AsSpan("symbols"), arguments.Array<byte>().AsSpan("bits"));

    public static void AddSignal(Arguments arguments) => DetectorFunctions.Handle(ref arguments).Transmitter.AddSignal(
        arguments.Array<int>().AsSpan("symbols"),
        arguments.Array<ComplexF>().AsSpan("gains"),
        arguments.Array<ComplexF>().AsSpan("observations"));

    public static void Transmit(Arguments arguments)
    {
        ShapedArray codebook = arguments.Target<ShapedArray>("codebook"), symbols = arguments.Target<ShapedArray>("symbols");
        (ShapedArray h, OptionText options) = (arguments.Target<ShapedArray>("h"), arguments.Options());
        int? receiveAntennas = options.Integer("rx");
        options.RefuseUnread();
        arguments.Target<ShapedArray>("y") = ArrayTransmitter.Transmit(codebook, symbols, h, receiveAntennas);
    }

    public static void LoadCodebook(Arguments arguments)
    {
        (string path, OptionText options) = (arguments.Text("path"), arguments.Options());
        Give(ref arguments, CodebookSources.FromFile(path, options), options);
    }

    public static void OrderCodebook(Arguments arguments)
    {
        (ShapedArray stored, OptionText options) = (arguments.Target<ShapedArray>("stored"), arguments.Options());
        Give(ref arguments, CodebookSources.FromStored(stored, options), options);
    }

    public static void SchemeCodebook(Arguments arguments)
    {
        (string name, OptionText options) = (arguments.Text("scheme"), arguments.Options());
        Give(ref arguments, CodebookSources.FromScheme(name, options).Codebook, options);
    }

    public static void Free(Arguments arguments)
    {
        ref ShapedArray made = ref arguments.Target<ShapedArray>("made");
        MadeArrays.Free(made);
        made = default;
    }

    private static void Give(ref Arguments arguments, Codebook codebook, OptionText options)
    {
        options.RefuseUnread();
        arguments.Target<ShapedArray>("codebook") = CodebookSources.ToArray(codebook);
    }
}
