namespace NmaDetect.Native;

/// <summary>The axes of a signal model's arrays.</summary>
internal sealed record ModelAxes(Codebook Codebook, int ReceiveAntennas)
{
    public NamedAxis Users => new("K", Codebook.Graph.Users);

    public NamedAxis Resources => new("N", Codebook.Graph.Resources);

    public NamedAxis Edges => new("edges", Codebook.Graph.Edges);

    public NamedAxis Codewords => new("M", Codebook.Codewords);

    public NamedAxis Bits => new("b", Codebook.BitsPerCodeword);

    public NamedAxis Receive => new("R", ReceiveAntennas);

    public NamedAxis Transmit => new("T", Codebook.TransmitAntennas);

    /// <summary>The axes of one frame of y.</summary>
    public NamedAxis[] Observed => [Resources, Receive, new("Z", Codebook.Slots)];
}
