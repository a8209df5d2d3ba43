using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Toolchains.InProcess.Emit;

namespace EdgeController.Benchmarks.Planning;

/// <summary>A few timed calls in this process, since a plan takes long enough to be timed alone.</summary>
internal sealed class BriefRun : ManualConfig
{
    public BriefRun()
    {
        AddJob(Job.Default.WithToolchain(InProcessEmitToolchain.Instance)
            .WithStrategy(BenchmarkDotNet.Engines.RunStrategy.Monitoring).WithWarmupCount(1).WithIterationCount(2));
        AddDiagnoser(MemoryDiagnoser.Default);
    }
}
