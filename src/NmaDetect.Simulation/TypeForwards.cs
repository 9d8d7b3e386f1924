using System.Runtime.CompilerServices;
using NmaDetect.Simulation;
using NmaDetect.Simulation.Files;

// A program that was built against 1.0.0 looks for these types in this assembly.
[assembly: TypeForwardedTo(typeof(CodebookFile))]
[assembly: TypeForwardedTo(typeof(CodebookFileOptions))]
[assembly: TypeForwardedTo(typeof(FrameBlock))]
[assembly: TypeForwardedTo(typeof(FramesFile))]
[assembly: TypeForwardedTo(typeof(GraphFile))]
[assembly: TypeForwardedTo(typeof(InputException))]
