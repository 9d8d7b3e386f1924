using System.Collections.Concurrent;

namespace NmaDetect.Native;

/// <summary>What C code holds of one kind. Callers' pointers are looked up, never followed, so a wrong one gives an error.</summary>
internal sealed unsafe class OpenHandles<THandle>(string name)
    where THandle : class, IDisposable
{
    private readonly ConcurrentDictionary<nint, THandle> _open = [];

    public void Add(void* address, THandle handle) => _open[(nint)address] = handle;

    public THandle Find(void* address) => _open.TryGetValue((nint)address, out THandle? handle) ? handle : throw Unknown();

    public void Close(void* address) => (_open.TryRemove((nint)address, out THandle? handle) ? handle : throw Unknown()).Dispose();

    private ArgumentException Unknown() => new($"{name} is NULL, was destroyed, or did not come from this library.");
}
