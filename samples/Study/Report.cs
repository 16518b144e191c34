using static System.FormattableString;

namespace Study;

/// <summary>Runs the study and writes its files.</summary>
internal static class Report
{
    public static void Write(string folder, bool simulate, TextWriter log)
    {
        Directory.CreateDirectory(folder);
        var cases = TestCase.Both();
        var simulated = simulate ? Array.ConvertAll(cases, test => test.Simulate()) : null;
        Save("test-cases.csv", TestCaseLines(cases, simulated));
        Save("test-cases.svg", [Figures.TestCases(cases, simulated)]);
        foreach (var test in cases)
        {
            Summarise(test, simulated?[test.Number - 1], log);
        }

        var grid = Grid.Run();
        SaveTable("table-1.csv", "expiry,correlation,column", Tables.First(grid));
        SaveTable("table-2.csv", "expiry,measure,cases,column", Tables.Second(grid));
        Save("mape-by-expiry.svg", [Figures.MapeByExpiry(grid)]);
        Save("errors-by-moneyness.svg", [Figures.ErrorsByMoneyness(grid)]);
        log.WriteLine(Invariant($"Priced {grid.Length} options of the grid. The tables and figures are in {folder}"));

        void Save(string name, IEnumerable<string> lines) => File.WriteAllText(Path.Combine(folder, name), string.Join('\n', lines) + '\n');

        void SaveTable(string name, string keys, Cell[] cells)
        {
            Save(
                name,
                cells.Select(cell => Invariant($"{cell.Key},{cell.Value:0.########},{cell.Published}")).Prepend($"{keys},value,published"));
            var gaps = Array.ConvertAll(cells, cell => Math.Abs(cell.Value - cell.Published));
            log.WriteLine(
                Invariant(
                    $"{name}: {cells.Length} cells, ")
                        + Invariant($"{gaps.Average():F4} from the published figures on average and {gaps.Max():F4} at most"));
        }
    }

    private static IEnumerable<string> TestCaseLines(TestCase[] cases, Estimate[][]? simulated)
    {
        yield return $"case,forward_y,exact,{string.Join(',', TestCase.Conventions)}{(simulated is null ? "" : ",simulated,std_error")}";
        foreach (var test in cases)
        {
            foreach (var (i, forwardY) in TestCase.ForwardsY.Index())
            {
                double[] estimate = simulated?[test.Number - 1][i] is { } found ? [found.Price, found.StandardError] : [];
                double[] numbers =
                [
                    test.Number, forwardY, test.Exact(forwardY),
                    .. TestCase.Conventions.Select(convention => test.Price(convention, forwardY)), .. estimate,
                ];
                yield return string.Join(',', numbers.Select(number => Invariant($"{number:0.########}")));
            }
        }
    }

    private static void Summarise(TestCase test, Estimate[]? simulated, TextWriter log)
    {
        var errors = from convention in TestCase.Conventions
                     let worst = TestCase.ForwardsY.Max(forwardY => Math.Abs(test.Price(convention, forwardY) - test.Exact(forwardY)))
                     select Invariant($"{convention} {worst:F4}");
        log.WriteLine(
            Invariant($"Test case {test.Number}: a* = {Paper.WeightOf(test.Model):F3}; largest error: {string.Join(", ", errors)}"));
        foreach (var (forwardY, estimate) in TestCase.ForwardsY.Zip(simulated ?? []).Where(point => point.First % 10 == 0))
        {
            log.WriteLine(
                Invariant(
                    $"  F_Y = {forwardY,3}: exact {test.Exact(forwardY),8:F5}, ")
                        + Invariant($"simulated {estimate.Price,8:F5} with standard error {estimate.StandardError:F5}"));
        }
    }
}
