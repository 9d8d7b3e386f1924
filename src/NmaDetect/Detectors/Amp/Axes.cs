using NmaDetect.Simd;

namespace NmaDetect.Detectors.Amp;

// The axes that only the AMP family has.

/// <summary>The vectors of <see cref="UserLanes{TLane}"/>, each with some observations of one user.</summary>
internal readonly struct SampleVector : IAxis;

/// <summary>The vectors that hold K users across their lanes.</summary>
internal readonly struct UserVector : IAxis;

/// <summary>The values of an <see cref="Alphabet{TLane}"/>.</summary>
internal readonly struct Symbol : IAxis;

/// <summary>The antenna pairs that Alamouti's code can use.</summary>
internal readonly struct Pair : IAxis;

/// <summary>s₁ and s₂ of Alamouti's code, or the two antennas of a pair.</summary>
internal readonly struct Stream : IAxis;
