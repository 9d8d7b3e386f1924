namespace NmaDetect.Native;

/// <summary>What the shape of h means. It may serve all frames or all users, and be one number.</summary>
internal static class GainShapes
{
    /// <summary>The map of h onto gains per edge.</summary>
    public static FrameMap Map(in ShapedArray h, FrameAxis frames, ModelAxes model) => Choose(h, frames, model, []).Map;

    /// <summary>The same where R is not known, and the length of any axis of h may be it.</summary>
    public static (ModelAxes Model, FrameMap Map) MapWithAnyAntennas(in ShapedArray h, FrameAxis frames, Codebook codebook)
    {
        h.Check("h");
        long[] lengths = [.. h.ShapeIn(0).Distinct().Where(length => length is > 1 and <= Limits.ReceiveAntennas)];
        return Choose(h, frames, new(codebook, 1), [.. lengths.Select(length => new ModelAxes(codebook, (int)length))]);
    }

    private static (ModelAxes Model, FrameMap Map) Choose(ShapedArray h, FrameAxis frames, ModelAxes model, ModelAxes[] guessed)
    {
        h.Check("h");
        if (h.Length == 1)
        {
            return (model, new Meaning(model, new(), "one number").Map(h.Order, frames));
        }

        // Without an axis for the users, a guess would take a transposed [F, N, K] for K receive antennas.
        Meaning[] fitting =
        [
            .. Meanings(model, frames, h.Order)
                .Concat(guessed.SelectMany(guess => Meanings(guess, frames, h.Order)).Where(meaning => meaning.HasAxisForUsers))
                .Where(meaning => meaning.Layout.Fits(h)),
        ];

        // A shape with every gain spelled out means that, whatever else it fits.
        Meaning[] left = Array.FindAll(fitting, meaning => frames.IsPresent && meaning.IsInFull(frames)) is [_, ..] full ? full : fitting;
        Meaning first = left.FirstOrDefault() ?? throw FitsNone(h, frames, model, guessed.Length > 0);
        FrameMap map = first.Map(h.Order, frames);
        Meaning? rival = left.Skip(1).FirstOrDefault(other => other.Model != first.Model || !other.Map(h.Order, frames).IsSameAs(map));
        return rival is null ? (first.Model, map) : throw FitsBoth(h, first, rival);
    }

    private static IEnumerable<Meaning> Meanings(ModelAxes model, FrameAxis frames, MemoryOrder order)
    {
        (NamedAxis[] Axes, string Words)[] overFrames =
        [
            ([frames.Axis], "each frame's"),
            ([NamedAxis.One], frames.IsPresent ? "for all frames," : "the frame's"),
            ([], frames.IsPresent ? "for all frames," : "the frame's"),
        ];
        (NamedAxis[] Axes, string Words)[] overUsers =
        [
            ([model.Users, model.Resources], "gains of each user"),
            ([NamedAxis.One, model.Resources], "gains that all users share"),
            ([model.Resources], "gains that all users share"),
            ([model.Edges], "gains on the edges"),
        ];
        return
            from frame in overFrames
            from user in overUsers
            where order != MemoryOrder.Matlab || user.Axes[0] != model.Edges
            let layout = new ArrayLayout([.. frame.Axes, .. user.Axes, model.Receive, model.Transmit])
            select new Meaning(model, layout, $"{frame.Words} {user.Words}") { HasAxisForUsers = user.Axes[0] != model.Resources };
    }

    private static ArgumentException FitsNone(in ShapedArray h, FrameAxis frames, ModelAxes model, bool isGuessed)
    {
        ArrayLayout dense = frames.Before(model.Users, model.Resources, model.Receive, model.Transmit);
        ArrayLayout perEdge = frames.Before(model.Edges, model.Receive, model.Transmit);
        return new($"{h.Describe("h", dense.Axes)}, but {dense.Describe(h)}"
            + (h.Order == MemoryOrder.Matlab ? "" : $" and {perEdge.Describe(h)}")
            + (isGuessed ? ", where R may be more" : "")
            + ". The axis of frames or of users may have length 1, and h may be one number.");
    }

    private static ArgumentException FitsBoth(in ShapedArray h, Meaning first, Meaning second) => new(
        $"{h.Describe("h")}, which could be {first.Layout.Names(h)} ({first.Words}) or {second.Layout.Names(h)} ({second.Words}). "
        + (first.Model != second.Model
            ? $"Give rx, which is {first.Model.ReceiveAntennas} or {second.Model.ReceiveAntennas}."
            : $"Give it the axes {h.Spell(["F", "K", "N", "R", "T"])}, with length 1 for what is shared, or repeat it along them."));

    private sealed record Meaning(ModelAxes Model, ArrayLayout Layout, string Words)
    {
        public bool HasAxisForUsers { get; init; }

        public bool IsInFull(FrameAxis frames) => Layout.Has(frames.Axis) && (Layout.Has(Model.Users) || Layout.Has(Model.Edges));

        public FrameMap Map(MemoryOrder order, FrameAxis frames)
        {
            FactorGraph graph = Model.Codebook.Graph;
            Limits.Check(graph.Edges * Model.Receive.Length * Model.Transmit.Length, Limits.Values, "gains per frame (edges × R × T)");
            long user = Layout.StrideOf(Model.Users, order), resource = Layout.StrideOf(Model.Resources, order);
            long next = Layout.StrideOf(Model.Edges, order);
            long[] starts =
            [
                .. Enumerable.Range(0, graph.Edges)
                    .Select(edge => (graph.UserOf(edge) * user) + (graph.ResourceOf(edge) * resource) + (edge * next)),
            ];
            return frames.Map(Layout, order, starts, Model.Receive, Model.Transmit);
        }
    }
}
