using NmaDetect.Simd;

namespace NmaDetect.Detectors.Common;

// The axes of the kernels' grids, with the manual's letters.

/// <summary>K.</summary>
internal readonly struct User : IAxis;

/// <summary>N.</summary>
internal readonly struct Resource : IAxis;

/// <summary>The (user, resource) pairs in use, numbered user by user.</summary>
internal readonly struct Edge : IAxis;

/// <summary>The users of one resource, up to d.</summary>
internal readonly struct Position : IAxis;

/// <summary>M.</summary>
internal readonly struct Codeword : IAxis;

/// <summary>The vectors of a row whose lanes run across the M codewords. The last may be padded.</summary>
internal readonly struct CodewordVector : IAxis;

/// <summary>The choices of points by some of a resource's users. The last user's runs fastest.</summary>
internal readonly struct Hypothesis : IAxis;

/// <summary>b.</summary>
internal readonly struct Bit : IAxis;

/// <summary>T.</summary>
internal readonly struct TransmitAntenna : IAxis;

/// <summary>R, or the vectors that hold R antennas across their lanes.</summary>
internal readonly struct ReceiveAntenna : IAxis;

/// <summary>Z.</summary>
internal readonly struct Slot : IAxis;

/// <summary>What a resource observes: [R, Z] as one axis.</summary>
internal readonly struct Sample : IAxis;

/// <summary>The real numbers that stand for a codeword in one slot: [T, real and imaginary] as one axis.</summary>
internal readonly struct Coordinate : IAxis;

/// <summary>Plain floats, whose meaning the grid's comment gives.</summary>
internal readonly struct Entry : IAxis;
