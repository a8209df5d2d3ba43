using BenchmarkDotNet.Running;

if (args is ["community", var members])
{
    await EdgeController.Benchmarks.Communities.CommunityAtScale.RunAsync(int.Parse(members));
    return;
}

BenchmarkSwitcher.FromAssembly(System.Reflection.Assembly.GetExecutingAssembly()).Run(args);
