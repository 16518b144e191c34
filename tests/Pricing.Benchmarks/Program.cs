using BenchmarkDotNet.Running;
using Pricing.Benchmarks;

if (args is ["ratios", .. var names])
{
    Ratios.Print(names);
}
else
{
    BenchmarkSwitcher.FromAssembly(typeof(Race).Assembly).Run(args);
}
