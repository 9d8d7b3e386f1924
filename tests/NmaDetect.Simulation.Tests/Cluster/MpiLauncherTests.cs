using NmaDetect.Simulation.Cluster;

namespace NmaDetect.Simulation.Tests.Cluster;

public class MpiLauncherTests
{
    [Theory]
    [InlineData("SLURM_NTASKS=8", null)]
    [InlineData("SLURM_STEP_NUM_TASKS=2 OMPI_COMM_WORLD_SIZE=8", "8 OpenMpi True")]
    [InlineData("SLURM_STEP_NUM_TASKS=2 PMI_SIZE=8 MPI_LOCALNRANKS=4", "8 Mpich True")]
    [InlineData("SLURM_STEP_NUM_TASKS=3 PMI_SIZE=3", "3 Mpich False")]
    [InlineData("SLURM_STEP_NUM_TASKS=3 PMIX_RANK=0", "3 OpenMpi False")]
    public void The_innermost_launcher_gives_the_size_and_the_family(string environment, string? expected)
    {
        Dictionary<string, string> variables =
            environment.Split(' ').Select(pair => pair.Split('=')).ToDictionary(pair => pair[0], pair => pair[1]);
        MpiLauncher? launcher = MpiLauncher.Detect(variables.GetValueOrDefault);

        Assert.Equal(expected, launcher is null ? null : $"{launcher.Size} {launcher.Family} {launcher.IsCertain}");
    }
}
