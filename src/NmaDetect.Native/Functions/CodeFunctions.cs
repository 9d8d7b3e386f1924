using NmaDetect.Simulation.Coding;

namespace NmaDetect.Native;

/// <summary>The functions of nmadetect.h for LDPC codes.</summary>
internal static unsafe class CodeFunctions
{
    public static void Load(Arguments arguments)
    {
        (string name, OptionText options) = (arguments.Text("name"), arguments.Options());
        Open(CodeHandle.Load(name, options.Integer("lifting")), options, ref arguments);
    }

    public static void Create(Arguments arguments) =>
        Open(CodeHandle.Build(arguments.Target<Checks>("checks")), arguments.Options(), ref arguments);

    public static void Destroy(Arguments arguments) => CodeHandle.All.Close(arguments.Optional<CodeDescription>());

    public static void Encode(Arguments arguments) => Handle(ref arguments).Encode(arguments.Array<byte>(), arguments.Array<byte>());

    public static void Decode(Arguments arguments)
    {
        int failed = Handle(ref arguments).Decode(arguments.Array<float>(), arguments.Array<byte>(), arguments.Array<float>());
        nint* count = arguments.Optional<nint>();
        if (count is not null)
        {
            *count = failed;
        }
    }

    private static CodeHandle Handle(ref Arguments arguments) => CodeHandle.All.Find(arguments.Optional<CodeDescription>());

    private static void Open(LdpcCode code, OptionText options, ref Arguments arguments) =>
        arguments.Target<nint>("code") = (nint)CodeHandle.Open(code, options);
}
