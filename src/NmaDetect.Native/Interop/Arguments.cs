using System.Runtime.InteropServices;

namespace NmaDetect.Native;

/// <summary>The arguments of a function of nmadetect.h, each as wide as a pointer. They are taken in the order of the header.</summary>
internal unsafe ref struct Arguments(void** next)
{
    private void** _next = next;

    /// <summary>A pointer that may be NULL.</summary>
    public T* Optional<T>()
        where T : unmanaged => (T*)*_next++;

    /// <summary>What a pointer points to.</summary>
    public ref T Target<T>(string name)
        where T : unmanaged => ref *NotNull(Optional<T>(), name);

    /// <summary>A pointer and its length.</summary>
    public CallerArray<T> Array<T>()
        where T : unmanaged => new(Optional<T>(), (nuint)Optional<byte>());

    public string Text(string name) => Marshal.PtrToStringUTF8((nint)NotNull(Optional<byte>(), name))!;

    public OptionText Options() => new(Marshal.PtrToStringUTF8((nint)Optional<byte>()) ?? "");

    private static T* NotNull<T>(T* pointer, string name)
        where T : unmanaged => pointer is null ? throw new ArgumentException($"{name} is NULL.") : pointer;
}
