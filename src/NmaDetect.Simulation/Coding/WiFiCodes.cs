namespace NmaDetect.Simulation.Coding;

/// <summary>The parity-check matrices of the rate-1/2 codes of IEEE 802.11n. Each is 12 × 24 blocks; a dash is a zero block.</summary>
internal static class WiFiCodes
{
    private const int BlockColumns = 24;

    private const string Shifts648 = """
         0  -  -  -  0  0  -  -  0  -  -  0  1  0  -  -  -  -  -  -  -  -  -  -
        22  0  -  - 17  -  0  0 12  -  -  -  -  0  0  -  -  -  -  -  -  -  -  -
         6  -  0  - 10  -  -  - 24  -  0  -  -  -  0  0  -  -  -  -  -  -  -  -
         2  -  -  0 20  -  -  - 25  0  -  -  -  -  -  0  0  -  -  -  -  -  -  -
        23  -  -  -  3  -  -  -  0  -  9 11  -  -  -  -  0  0  -  -  -  -  -  -
        24  - 23  1 17  -  3  - 10  -  -  -  -  -  -  -  -  0  0  -  -  -  -  -
        25  -  -  -  8  -  -  -  7 18  -  -  0  -  -  -  -  -  0  0  -  -  -  -
        13 24  -  -  0  -  8  -  6  -  -  -  -  -  -  -  -  -  -  0  0  -  -  -
         7 20  - 16 22 10  -  - 23  -  -  -  -  -  -  -  -  -  -  -  0  0  -  -
        11  -  -  - 19  -  -  - 13  -  3 17  -  -  -  -  -  -  -  -  -  0  0  -
        25  -  8  - 23 18  - 14  9  -  -  -  -  -  -  -  -  -  -  -  -  -  0  0
         3  -  -  - 16  -  -  2 25  5  -  -  1  -  -  -  -  -  -  -  -  -  -  0
        """;

    private const string Shifts1296 = """
        40  -  -  - 22  - 49 23 43  -  -  -  1  0  -  -  -  -  -  -  -  -  -  -
        50  1  -  - 48 35  -  - 13  - 30  -  -  0  0  -  -  -  -  -  -  -  -  -
        39 50  -  -  4  -  2  -  -  -  - 49  -  -  0  0  -  -  -  -  -  -  -  -
        33  -  - 38 37  -  -  4  1  -  -  -  -  -  -  0  0  -  -  -  -  -  -  -
        45  -  -  -  0 22  -  - 20 42  -  -  -  -  -  -  0  0  -  -  -  -  -  -
        51  -  - 48 35  -  -  - 44  - 18  -  -  -  -  -  -  0  0  -  -  -  -  -
        47 11  -  -  - 17  -  - 51  -  -  -  0  -  -  -  -  -  0  0  -  -  -  -
         5  - 25  -  6  - 45  - 13 40  -  -  -  -  -  -  -  -  -  0  0  -  -  -
        33  -  - 34 24  -  -  - 23  -  - 46  -  -  -  -  -  -  -  -  0  0  -  -
         1  - 27  -  1  -  -  - 38  - 44  -  -  -  -  -  -  -  -  -  -  0  0  -
         - 18  -  - 23  -  -  8  0 35  -  -  -  -  -  -  -  -  -  -  -  -  0  0
        49  - 17  - 30  -  -  - 34  -  - 19  1  -  -  -  -  -  -  -  -  -  -  0
        """;

    private const string Shifts1944 = """
        57  -  -  - 50  - 11  - 50  - 79  -  1  0  -  -  -  -  -  -  -  -  -  -
         3  - 28  -  0  -  -  - 55  7  -  -  -  0  0  -  -  -  -  -  -  -  -  -
        30  -  -  - 24 37  -  - 56 14  -  -  -  -  0  0  -  -  -  -  -  -  -  -
        62 53  -  - 53  -  -  3 35  -  -  -  -  -  -  0  0  -  -  -  -  -  -  -
        40  -  - 20 66  -  - 22 28  -  -  -  -  -  -  -  0  0  -  -  -  -  -  -
         0  -  -  -  8  - 42  - 50  -  -  8  -  -  -  -  -  0  0  -  -  -  -  -
        69 79 79  -  -  - 56  - 52  -  -  -  0  -  -  -  -  -  0  0  -  -  -  -
        65  -  -  - 38 57  -  - 72  - 27  -  -  -  -  -  -  -  -  0  0  -  -  -
        64  -  -  - 14 52  -  - 30  -  - 32  -  -  -  -  -  -  -  -  0  0  -  -
         - 45  - 70  0  -  -  - 77  9  -  -  -  -  -  -  -  -  -  -  -  0  0  -
         2 56  - 57 35  -  -  -  -  - 12  -  -  -  -  -  -  -  -  -  -  -  0  0
        24  - 61  - 60  -  - 27 51  -  - 16  1  -  -  -  -  -  -  -  -  -  -  0
        """;

    /// <summary>The length of each code, by the name that users give it.</summary>
    public static Dictionary<string, int> Named => ((int[])[648, 1296, 1944]).ToDictionary(length => $"ldpc-{length}");

    public static ParityChecks Checks(int length)
    {
        string table = length switch
        {
            648 => Shifts648,
            1296 => Shifts1296,
            1944 => Shifts1944,
            _ => throw new ArgumentOutOfRangeException(nameof(length), $"IEEE 802.11n has lengths 648, 1296 and 1944, not {length}."),
        };
        IEnumerable<int> shifts = table.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
            .Select(entry => int.TryParse(entry, out int shift) ? shift : -1);
        return ParityChecks.QuasiCyclic([.. shifts.Chunk(BlockColumns)], length / BlockColumns);
    }
}
