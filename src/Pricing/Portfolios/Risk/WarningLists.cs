namespace Pricing;

/// <summary>The warnings of a sum of many prices, where one of each kind stands for the rest.</summary>
internal static class WarningLists
{
    public static void AddFirstOfEachKind(this List<Warning> kept, IEnumerable<Warning> found)
    {
        foreach (var warning in found)
        {
            if (!kept.Exists(known => known.Kind == warning.Kind))
            {
                kept.Add(warning);
            }
        }
    }
}
