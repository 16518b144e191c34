using BenchmarkDotNet.Running;
using Pricing.Benchmarks;

if (args is ["ratios", .. var names])
{
    Ratios.Print(names);
}
else if (args is ["host", .. var rest])
{
    HostFigures.Print(rest);
}
else if (args is ["desk", .. var size])
{
    DeskDay.Print(size);
}
else if (args is ["var", .. var sizes])
{
    DeskDay.PrintValueAtRisk(sizes);
}
else if (args is ["spans", var file])
{
    SpanFigures.Print(file);
}
else if (args is ["cores"])
{
    Cores.Print();
}
else
{
    BenchmarkSwitcher.FromAssembly(typeof(Race).Assembly).Run(args);
}
