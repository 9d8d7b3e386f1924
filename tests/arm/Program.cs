// Runner ASSEMBLY NAME...: runs the xUnit tests whose full names contain one of the names, in this one process. The SDK's runner starts
// a host of its own, which an emulator would not follow.
using System.Diagnostics;
using System.Reflection;
using System.Runtime.Intrinsics.Arm;
using Xunit.Sdk;

if (!AdvSimd.Arm64.IsSupported)
{
    Console.Error.WriteLine("This process has no Arm64 vector instructions to test.");
    return 2;
}

Type[] types = Assembly.LoadFrom(args[0]).GetExportedTypes();
int passed = 0, failed = 0;
foreach (string name in args[1..])
{
    (Stopwatch clock, int before) = (Stopwatch.StartNew(), passed + failed);
    foreach (Type type in types)
    {
        foreach (MethodInfo test in type.GetMethods(BindingFlags.Public | BindingFlags.Instance | BindingFlags.DeclaredOnly))
        {
            if ($"{type.FullName}.{test.Name}".Contains(name, StringComparison.Ordinal) && test.IsDefined(typeof(FactAttribute)))
            {
                RunCases(test);
            }
        }
    }

    Console.WriteLine($"{name}: {passed + failed - before} cases in {clock.Elapsed.TotalSeconds:0.0} s");
    failed += passed + failed == before ? 1 : 0;
}

Console.WriteLine($"{passed} passed, {failed} failed");
return failed == 0 ? 0 : 1;

void RunCases(MethodInfo test)
{
    foreach (object[] arguments in test.GetCustomAttributes<DataAttribute>().SelectMany(data => data.GetData(test)).DefaultIfEmpty([]))
    {
        try
        {
            test.Invoke(Activator.CreateInstance(test.DeclaringType!), arguments);
            passed++;
        }
        catch (TargetInvocationException failure)
        {
            Console.WriteLine($"{test.Name}({string.Join(", ", arguments)}): {failure.InnerException}");
            failed++;
        }
    }
}
