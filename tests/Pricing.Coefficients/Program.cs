using Pricing.Coefficients;

if (args is not [var path])
{
    Console.Error.WriteLine("Give the file to write: src/Pricing/Numerics/Polynomials.cs");
    return 2;
}

File.WriteAllText(path, Approximations.Generate());
return 0;
