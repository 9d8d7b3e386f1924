using NmaDetect.Simd;
using NmaDetect.Simulation.Coding;

namespace NmaDetect.Native;

/// <summary>An LDPC code that C code holds, with a decoder for each thread.</summary>
internal sealed unsafe class CodeHandle : IDisposable
{
    private readonly Workspace _memory = new("The description of the code", CodeLimits.WayOut);
    private readonly Crew<LdpcDecoder> _crew;
    private Pace _pace;

    private CodeHandle(LdpcCode code, OptionText options)
    {
        (int iterations, int? threads) = (options.Integer("iterations") ?? LdpcDecoder.DefaultIterations, options.Integer("threads"));
        options.RefuseUnread();
        _crew = new("code", threads, () => new(code, iterations));
    }

    public static OpenHandles<CodeHandle> All { get; } = new("code");

    private LdpcCode Code => _crew.First.Code;

    /// <summary>A code by the name that a scenario gives it, or from a file, which with a lifting size is a base matrix.</summary>
    public static LdpcCode Load(string name, int? lifting)
    {
        Dictionary<string, int> builtIn = new(WiFiCodes.Named, StringComparer.OrdinalIgnoreCase);
        if (builtIn.TryGetValue(name, out int length))
        {
            return lifting is null
                ? LdpcCode.Ieee80211n(length)
                : throw new ArgumentException($"lifting is for a code file that is a base matrix, but the code is {name}.");
        }

        return Path.Exists(name)
            ? CodeFile.Read(name, lifting is int size ? Limits.Check(size, CodeLimits.Side, "lifting", CodeLimits.WayOut) : null)
            : throw new ArgumentException($"'{name}' is neither a file nor one of {string.Join(", ", builtIn.Keys)}.");
    }

    public static LdpcCode Build(in Checks checks)
    {
        int rows = Limits.Check(long.CreateSaturating(checks.Rows), CodeLimits.Side, "parity checks", CodeLimits.WayOut);
        int columns = Limits.Check(long.CreateSaturating(checks.Columns), CodeLimits.Side, "code length", CodeLimits.WayOut);
        int[] ones = [.. checks.Ones.AsSpan("ones")], sent = [.. checks.Sent.AsOptionalSpan("sent")];
        List<int>[] onesOfRows = [.. Enumerable.Range(0, rows).Select(_ => new List<int>())];
        foreach (int[] one in ones.Chunk(2))
        {
            if (one is not [>= 0 and int row, int column] || row >= rows)
            {
                throw new ArgumentException($"ones needs pairs of a row below {rows} and a column.");
            }

            onesOfRows[row].Add(column);
        }

        if (sent.Prepend(-1).Zip(sent.Append(columns)).Any(pair => pair.First >= pair.Second))
        {
            throw new ArgumentException($"sent needs rising columns from 0 to {columns - 1}.");
        }

        return new(new ParityChecks(columns, onesOfRows), sent.Length > 0 ? sent : null);
    }

    public static CodeDescription* Open(LdpcCode code, OptionText options)
    {
        CodeHandle handle = new(code, options);
        CodeDescription* description = handle.Describe();
        All.Add(description, handle);
        return description;
    }

    public void Encode(CallerArray<byte> bits, CallerArray<byte> coded) => Code.Encode(bits.AsSpan("bits"), coded.AsSpan("coded"));

    /// <summary>Returns the number of blocks that still fail a check.</summary>
    public int Decode(CallerArray<float> llr, CallerArray<byte> bits, CallerArray<float> extrinsic)
    {
        using Crew<LdpcDecoder>.Turn turn = _crew.Take();
        (int n, int k, int failed) = (Code.Length, Code.InformationBits, 0);
        int blocks = _crew.First.Check(llr.AsSpan("llr"), bits.AsSpan("bits"), extrinsic.AsOptionalSpan("extrinsic"));
        _crew.Run(blocks, sizeof(float) * n, ref _pace, (decoder, first, count) =>
        {
            Range coded = ((int)first * n)..(((int)first + count) * n);
            Span<float> feedback = extrinsic.Start is null ? [] : extrinsic.AsSpan("extrinsic")[coded];
            Span<byte> decoded = bits.AsSpan("bits").Slice((int)first * k, count * k);
            Interlocked.Add(ref failed, decoder.Decode(llr.AsSpan("llr")[coded], decoded, feedback));
        });
        return failed;
    }

    public void Dispose()
    {
        _crew.Dispose();
        _memory.Dispose();
    }

    private CodeDescription* Describe()
    {
        ParityChecks checks = Code.Checks;
        int[] ones =
        [
            .. from row in Enumerable.Range(0, checks.Rows)
               from column in checks[row].ToArray()
               from index in (int[])[row, column]
               select index,
        ];
        CodeDescription* description = _memory.Zeroed<CodeDescription>(1).Start;
        *description = new()
        {
            Length = Code.Length,
            InformationBits = Code.InformationBits,
            Iterations = _crew.First.Iterations,
            Threads = _crew.Threads,
            Checks = new() { Rows = (nuint)checks.Rows, Columns = (nuint)checks.Columns, Ones = Kept(ones), Sent = Kept(Code.SentColumns) },
        };
        return description;
    }

    private CallerArray<int> Kept(int[] values) => new(_memory.Copy<int>(values).Start, (nuint)values.Length);
}
