using PureHDF;

namespace NmaDetect.Simulation.Files;

/// <summary>
/// MAT-files of version 7.3: HDF5 with the axes reversed. A structure or a sparse matrix is a group. A cell, and each field of a
/// structure array, is a dataset of references to the elements.
/// </summary>
internal sealed class Mat73Reader(Hdf5File hdf, ArraySet file)
{
    /// <summary>References may lead to the same cells again and again, so their number is limited for the whole file.</summary>
    private int _referencesLeft = 4 * FileLimits.Arrays;

    public static void List(FileStream stream, ArraySet file)
    {
        Hdf5File hdf = new(stream);
        file.Own(hdf);
        Mat73Reader reader = new(hdf, file);

        // Names that start with # hold the insides of cells and objects.
        Hdf5File.Guard(() =>
        {
            foreach (IH5Object child in hdf.Root.Children().Where(child => !child.Name.StartsWith('#')))
            {
                reader.ListObject(child, child.Name, 0);
            }

            return file;
        });
    }

    private static string ClassOf(IH5Object item) =>
        item.AttributeExists("MATLAB_class") ? item.Attribute("MATLAB_class").Read<string>() : "";

    private static bool HoldsReferences(IH5Object item) =>
        item is IH5Dataset { Type: { Class: H5DataTypeClass.Reference, Size: sizeof(ulong) } };

    /// <summary>An attribute that is a count or a flag; null if there is none.</summary>
    private static int? NumberOf(IH5Object item, string name)
    {
        if (!item.AttributeExists(name))
        {
            return null;
        }

        IH5Attribute attribute = item.Attribute(name);
        NumberFormat format = Hdf5Number.Of(attribute.Type)?.Format ?? throw Hdf5File.Corrupt();
        return new StoredArray(name, [], () => new(new MemoryStream(Hdf5Internals.BytesOf(attribute)), format)).LoadIndices()[0];
    }

    /// <summary>Lists a variable or a member, and says whether all that it holds had room.</summary>
    private bool ListObject(IH5Object item, string name, int depth)
    {
        string matlabClass = ClassOf(item);
        switch (item)
        {
            case not null when item.AttributeExists("MATLAB_object_decode"):
                file.AddUnreadable(name, MatContainer.WhyNotObject(name, matlabClass));
                break;
            case IH5Group parts when item.AttributeExists("MATLAB_sparse"):
                return OrNoteCorrupt(name, () => AddSparse(parts, name, matlabClass == "logical"));
            case IH5Group fields when matlabClass == "struct":
                return ListStructure([.. fields.Children()], name, depth);
            case IH5Dataset cells when matlabClass == "cell" && HoldsReferences(cells):
                return OrNoteCorrupt(name, () => ListReferences([cells], null, name, depth));
            case IH5Dataset data when matlabClass is not ("char" or "cell" or "struct")
                && new Hdf5Dataset(hdf, data).AsArray(name) is { } array:
                return item.AttributeExists("MATLAB_empty") ? OrNoteCorrupt(name, () => AddEmpty(item, array)) : Add(array);
            default:
                file.AddUnreadable(name, "is not an array of numbers");
                break;
        }

        return true;
    }

    /// <summary>The fields of a structure array have no class of their own, which tells them from cells in a single structure.</summary>
    private bool ListStructure(IH5Object[] fields, string name, int depth)
    {
        string[] names = Array.ConvertAll(fields, field => field.Name);
        return fields.Length > 0 && fields.All(field => HoldsReferences(field) && ClassOf(field) == "")
            ? OrNoteCorrupt(name, () => ListReferences([.. fields.Cast<IH5Dataset>()], names, name, depth))
            : MatContainer.List(file, name, depth, 1, names, (member, _, field) => ListObject(fields[field], member, depth + 1));
    }

    private bool ListReferences(IH5Dataset[] datasets, string[]? fields, string name, int depth)
    {
        Hdf5Dataset[] lists = Array.ConvertAll(datasets, data => new Hdf5Dataset(hdf, data));
        double elements = lists.All(list => list.Length == lists[0].Length) ? lists[0].Length : throw Hdf5File.Corrupt();
        if (elements > MatContainer.MostElements)
        {
            return MatContainer.NoteTooLarge(file, name);
        }

        if (elements * lists.Length > _referencesLeft)
        {
            MatContainer.NoteTooLarge(file, name);
            return false;
        }

        _referencesLeft -= (int)elements * lists.Length;
        ulong[][] addresses = Array.ConvertAll(lists, list => list.ReadReferences());
        return MatContainer.List(file, name, depth, elements, fields, (member, element, field) => OrNoteCorrupt(member, () =>
        {
            hdf.AllowReads(0);
            return ListObject(Hdf5Internals.ObjectAt(hdf.Root, addresses[field][element]), member, depth + 1);
        }));
    }

    /// <summary>In place of its values, an empty array stores the lengths of its axes.</summary>
    private bool AddEmpty(IH5Object item, StoredArray stored)
    {
        if (NumberOf(item, "MATLAB_empty") == 0)
        {
            return Add(stored);
        }

        int[] shape = stored.Length <= FileLimits.Axes ? stored.LoadIndices() : throw Hdf5File.Corrupt();
        return Add(StoredArray.Of(stored.Name, shape.Contains(0) ? shape : [0, 0], []));
    }

    /// <summary>Compressed columns, with the number of rows as an attribute. A matrix of zeros has neither rows nor values.</summary>
    private bool AddSparse(IH5Group parts, string name, bool isLogical)
    {
        StoredArray starts = Part("jc"), rows = Part("ir"), values = Part("data");
        int columns = starts.Length > 0 ? checked((int)starts.Length - 1) : throw Hdf5File.Corrupt();
        return Add(StoredArray.Sparse(name, NumberOf(parts, "MATLAB_sparse") ?? 0, columns,
            () => new SparseParts(name, isLogical).ByColumns(columns, starts, rows, values)));

        StoredArray Part(string part) => parts.LinkExists(part)
            ? new Hdf5Dataset(hdf, parts.Dataset(part)).AsArray(name) ?? throw Hdf5File.Corrupt()
            : StoredArray.Of(name, [0], []);
    }

    private bool Add(StoredArray array)
    {
        file.Add(array);
        return true;
    }

    /// <summary>A fault within one variable is an error only if someone asks for that variable.</summary>
    private bool OrNoteCorrupt(string name, Func<bool> list)
    {
        ArraySet.Position start = file.End;
        try
        {
            return Hdf5File.Guard(list);
        }
        catch (InvalidDataException)
        {
            file.RemoveFrom(start);
            file.AddUnreadable(name, "cannot be read; the file is truncated or corrupt");
            file.LostArrays.Add(name);
            return true;
        }
    }
}
