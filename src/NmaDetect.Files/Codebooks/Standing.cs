namespace NmaDetect.Simulation.Files;

/// <summary>What speaks for an array apart from its values. The less its values prove, the more standing it needs.</summary>
internal enum Standing
{
    /// <summary>Its name is that of a channel, a signal or a decoder's message.</summary>
    OtherName,

    OneOfSeveral,

    /// <summary>The file has no other matrix.</summary>
    Alone,

    /// <summary>Its name is that of a codebook.</summary>
    Named,

    /// <summary>The user chose it.</summary>
    Chosen,
}
