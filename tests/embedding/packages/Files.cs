// Uses the NmaDetect.Files package alone: prints the sizes of a frames file.
using NmaDetect.Simulation.Files;

using FramesFile file = FramesFile.Open(args[0]);
Console.WriteLine($"{file.Read().Frames} {file.Codebook.Graph.Users}");
