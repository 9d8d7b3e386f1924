using NmaDetect.Simulation.Files;

namespace NmaDetect.Files.Tests.Formats;

public sealed class ForeignTextTests : FileTest
{
    [Theory]
    [InlineData("import numpy as np\nCB = np.array([[1, 0], [0, 1]])", "Python source", "numpy.save('a.npy', A)")]
    [InlineData("CB = [[1j, 0], [0, 1]]", "Python source", "numpy.save")]
    [InlineData("array([[1, 0, 1],\n       [0, 1, 1]])", "Python source or a printed NumPy array", "numpy.save")]
    [InlineData("{\n \"real\": [[1, 0]],\n \"imag\": [[0, 1]]\n}", "JSON", "n.array(d['real']) + 1j * n.array(d['imag'])")]
    [InlineData("[[0.5 +0.25j 1.  +0.j  ]\n [0.  -1.j   0.25+0.j  ]]", "a printed NumPy array", "numpy.save")]
    [InlineData("{\"F\": [[1, 0], [0, 1]]}", "JSON", "json.load(open('a.txt')); n.savez('a.npz', **d)")]
    [InlineData("[\n [\n  1,\n  0\n ],\n [\n  0,\n  1\n ]\n]", "JSON", "n.save('a.npy', d)")]
    [InlineData("{\n \"cells\": [\n  {\"source\": [\"import numpy\"]}]}", "a Jupyter notebook", "In a new cell")]
    [InlineData("#include <complex.h>\ndouble x;", "C or C++ source", "printf")]
    [InlineData("static const int F[2][3] = {\n  {1, 0, 1},\n  {0, 1, 1}\n};", "C or C++ source", "printf")]
    [InlineData("\\begin{bmatrix}\n1 & 0 \\\\\n0 & 1\n\\end{bmatrix}", "LaTeX", "sed -n")]
    [InlineData("CB = {{1, I}, {0, 1}};", "Mathematica source", "Export[\"a.mat\", N[A]]")]
    [InlineData("CB = [1+2im 0; 0 1]", "Julia source", "npzwrite")]
    [InlineData("\n\n<!DOCTYPE html>\n<html>\nCB = [1 2\n", "a web page", "Raw")]
    [InlineData("<?xml version=\"1.0\"?>\n<table/>", "XML", "CSV")]
    [InlineData("version https://git-lfs.github.com/spec/v1\noid sha256:4d7a\nsize 1234\n", "a Git LFS pointer", "git lfs pull")]
    [InlineData("%%MatrixMarket matrix coordinate real general\n1 1 1\n1 1 1", "a Matrix Market file", "mmread('a.txt')")]
    public void A_format_that_is_not_read_is_named_with_a_way_out(string text, string name, string wayOut)
    {
        AssertRefused($"this is {name}", () => CodebookFile.Load(Save("a.txt", text)));
        AssertRefused(wayOut, () => GraphFile.Load(Save("a.txt", text)));
    }

    [Theory]
    [InlineData("[[1, 0, 1],\n [0, 1, 1]]")]
    [InlineData("[[1 0 1]\n [0 1 1]]")]
    [InlineData("import numpy as np\nF = [[1, 0, 1],\n     [0, 1, 1]]")]
    [InlineData("using LinearAlgebra\nF = [1 0 1; 0 1 1]")]
    [InlineData("% \\begin{bmatrix}\n1 0 1\n0 1 1")]
    [InlineData("# name: mine\n# type: regular\n1 0 1\n0 1 1")]
    public void A_matrix_that_is_written_as_in_MATLAB_or_a_table_is_read(string text) =>
        AssertSame(new FactorGraph(2, [[0], [1], [0, 1]]), GraphFile.Load(Save("a.txt", text)));

    [Fact]
    public void An_array_that_is_not_read_beside_one_that_is_gets_the_way_out_of_its_language() => AssertRefused(
        "'CB' is in Python source",
        () => CodebookFile.Load(Save("a.py", "F = [[1, 0, 1],\n [0, 1, 1]]\nCB = np.array([[1, 0], [0, 1]])")));
}
