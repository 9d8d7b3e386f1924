using System.Runtime.InteropServices;
using System.Text;
using NmaDetect.Simulation;
using NmaDetect.Simulation.Links;
using NmaDetect.Simulation.Scenarios;

namespace NmaDetect.Benchmarks.Cases;

/// <summary>A managed case again, through <c>nma_detect</c> of the C library.</summary>
/// <param name="Managed">The case. Its workload must be the main set-up of a scheme, but for the receive antennas.</param>
/// <param name="Library">The full path of the C library.</param>
internal sealed unsafe record NativeCase(DetectorCase Managed, string Library) : Case(Managed.Lanes)
{
    public override string Name => $"{Managed.Name}, C library";

    public override int Frames => Managed.Frames;

    public override int FramesPerCall => Managed.FramesPerCall;

    public override int BitsPerFrame => Managed.BitsPerFrame;

    public override double MostBer => Managed.MostBer;

    public override double? DenseFmas => Managed.DenseFmas;

    public override Flops FlopsAt(double nanosecondsPerFrame) => Managed.FlopsAt(nanosecondsPerFrame);

    public override Work Prepare()
    {
        nint library = NativeLibrary.TryLoad(Library, out nint loaded)
            ? loaded
            : throw new InputException($"{Library} does not load as a shared library.");
        var detect = (delegate* unmanaged<nint, nint*, int>)NativeLibrary.GetExport(library, "nma_detect");
        var destroy = (delegate* unmanaged<nint, int>)NativeLibrary.GetExport(library, "nma_destroy");
        (nint detector, ReceivedBlock block, int frames, int bits) = (Create(library), Managed.Workload.Block, FramesPerCall, BitsPerFrame);
        float[] llr = new float[Frames * bits];
        return new(Detect, () => Managed.Workload.BitErrorRate(llr), () => Check(destroy(detector)));

        void Detect(int first)
        {
            float n0 = block.N0;
            ReadOnlySpan<ComplexF> gains = block.GainsOf(first, frames), observations = block.ObservationsOf(first, frames);
            fixed (void* gainStart = gains, observationStart = observations, llrStart = &llr[first * bits])
            {
                // nma_batch: a pointer and a length for each of eight arrays.
                nint* batch = stackalloc nint[]
                {
                    (nint)gainStart, gains.Length, (nint)observationStart, observations.Length, (nint)(&n0), 1, 0, 0,
                    (nint)llrStart, frames * bits, 0, 0, 0, 0, 0, 0,
                };
                Check(detect(detector, batch));
            }
        }
    }

    private static void Check(int status)
    {
        if (status != 0)
        {
            throw new InvalidOperationException($"The C library returned status {status}.");
        }
    }

    private nint Create(nint library)
    {
        var create = (delegate* unmanaged<byte*, byte*, nint*, int>)NativeLibrary.GetExport(library, "nma_create_scheme");
        string name = Managed.Workload.Scenario.Settings[Keys.Scheme.Name].Text;
        string text = $"detector={Managed.Kind.Name()} rx={Managed.Workload.Link.ReceiveAntennas}\0";
        nint detector;
        fixed (byte* scheme = Encoding.UTF8.GetBytes(name + '\0'), options = Encoding.UTF8.GetBytes(text))
        {
            Check(create(scheme, options, &detector));
        }

        return detector;
    }
}
