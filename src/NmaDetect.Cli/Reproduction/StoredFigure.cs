using System.Text.Json.Nodes;
using NmaDetect.Cli.Output;
using NmaDetect.Cli.Reproduction.Claims;
using NmaDetect.Cli.Reproduction.Curves;
using NmaDetect.Simulation;
using NmaDetect.Simulation.Files;
using NmaDetect.Simulation.Results;
using NmaDetect.Simulation.Scenarios;

namespace NmaDetect.Cli.Reproduction;

/// <summary>A figure with its measured curves, as its results.json keeps them.</summary>
internal sealed record StoredFigure(FigureSource Source, Figure Figure, IReadOnlyList<Measured> Curves)
{
    private const string FigureField = "figure", ModeField = "mode", SystemsField = "systems", ValueField = "value";
    private const string QuickMode = "quick", FullMode = "full";

    public string Axis => FigurePlots.AxesOf(Figure, Curves)[0];

    public IEnumerable<Finding> Findings => Figure.Claims.Select(CreateJudge().Weigh);

    /// <summary>The built-in figures that a folder has results of.</summary>
    /// <exception cref="InputException">It has none, or some are of other systems than the figure's.</exception>
    public static StoredFigure[] ReadAll(string folder)
    {
        StoredFigure[] figures = [.. FigureSource.BuiltIn
            .Where(source => File.Exists(Path.Combine(folder, source.Name, ResultFiles.JsonName)))
            .Select(source => Read(source, Path.Combine(folder, source.Name)))];
        return figures is []
            ? throw new InputException($"{folder} holds no results of the papers' figures. Make them with 'nmadetect reproduce all'.")
            : figures;
    }

    /// <summary>The figure's own folder within that of all figures.</summary>
    public static ResultsFolder Lock(string folder, Figure figure)
    {
        ResultsFolder results = new(Path.Combine(folder, figure.Name));
        try
        {
            return results.Read() is { IsSimulation: true }
                ? throw new InputException($"{results.Path} holds the results of 'nmadetect simulate'. Choose another folder with --out.")
                : results;
        }
        catch (InputException)
        {
            results.Dispose();
            throw;
        }
    }

    public Judge CreateJudge() => new(Curves.SelectMany(curve => curve.Points), Axis, Figure.IsQuick);

    /// <summary>Writes the points into the figure's folder and the plots beside it, and returns the names of those.</summary>
    public string[] Save(ResultsFolder results, PlotLook look)
    {
        JsonObject about = new()
        {
            [FigureField] = Figure.Name,
            [ModeField] = Figure.IsQuick ? QuickMode : FullMode,
            [SystemsField] = Figure.Systems,
        };
        new ResultFiles(about, new Dictionary<string, string>(), []).With(Curves.SelectMany(curve => curve.Points)).Write(results.Path);
        Measured[] drawn = [.. Curves.Where(measured => measured.Curve.IsDrawn)];
        (string Name, LinePlot Plot)[] plots = drawn is [] ? [] : [.. FigurePlots.Of(Figure, drawn)];
        Array.ForEach(plots, plot => plot.Plot.Save(Path.Combine(Path.GetDirectoryName(results.Path)!, plot.Name), look));
        return [.. plots.Select(plot => plot.Name)];
    }

    private static StoredFigure Read(FigureSource source, string folder)
    {
        ResultFiles results = ResultFiles.Read(folder);
        Figure figure = source.Parse(quick: results.Scenario[ModeField]?.ToString() != FullMode, []);
        if (results.Scenario[SystemsField]?.ToString() != figure.Systems)
        {
            throw new InputException($"The results in {folder} are not of the built-in figure: a flag, an edit or another version changed "
                + $"its systems. Run 'nmadetect reproduce {source.Name}' into that folder again.");
        }

        IReadOnlyList<FigurePoint> points = results.PointsAs<FigurePoint>();
        ILookup<(string, string, string), FigurePoint> lines = points.ToLookup(point => (point.Panel, point.Label, point.Measure));
        Measured[] curves = [.. figure.Curves
            .DistinctBy(curve => (curve.Panel, curve.Label))
            .Select(curve => new Measured(curve, [.. lines[(curve.Panel, curve.Label, curve.Measure)]], curve[Keys.EbN0] is not null))];
        bool isWhole = curves.All(curve => curve.Points.Count > 0) && curves.Sum(curve => curve.Points.Count) == points.Count
            && results.Numbers(ValueField).All(value => value >= 0);
        return isWhole
            ? new(source, figure, curves)
            : throw InputFile.Error(results.Source, $"its points are damaged. Run 'nmadetect reproduce {source.Name}' again.");
    }
}
