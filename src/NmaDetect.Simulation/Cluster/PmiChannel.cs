using System.Net.Sockets;
using System.Text;

namespace NmaDetect.Simulation.Cluster;

/// <summary>The socket on which a launcher of MPICH's kind listens to each process that it started.</summary>
internal static class PmiChannel
{
    /// <summary>Time for the launcher to pass on what this process wrote, which it drops once it ends the job.</summary>
    private static readonly TimeSpan OutputDelay = TimeSpan.FromSeconds(0.3);

    /// <summary>
    /// Has such a launcher end the job, for a rank that failed before it joined. Unlike Open MPI's, it would leave the other ranks
    /// waiting for this one for ever.
    /// </summary>
    public static void AbortJob(int exitCode)
    {
        if (OperatingSystem.IsWindows() || !int.TryParse(Environment.GetEnvironmentVariable("PMI_FD"), out int descriptor)
            || descriptor < 0 || MpiLauncher.Detect(Environment.GetEnvironmentVariable) is not { Family: MpiFamily.Mpich, Size: > 1 })
        {
            return;
        }

        Thread.Sleep(OutputDelay);
        try
        {
            using Socket launcher = new(new SafeSocketHandle(descriptor, ownsHandle: false));
            launcher.Send(Encoding.ASCII.GetBytes($"cmd=abort exitcode={exitCode}\n"));
        }
        catch (SocketException)
        {
            // The launcher is gone, or a wrapper passed on the variable without the socket.
        }
    }
}
