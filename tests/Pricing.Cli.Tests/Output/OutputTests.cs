using System.Diagnostics;
using System.IO.Compression;
using System.Text.Json;

namespace Pricing.Cli.Tests;

/// <summary>Formats, output files, exit codes and the ways in which a run can be cut short.</summary>
public sealed class OutputTests : IDisposable
{
    private const string Header = "id,expiry,strike,forward_1,vol_1\n";

    private readonly Tool tool = new();

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("@SUM(A1)", "'@SUM(A1)")]
    [InlineData("-2+3", "'-2+3")]
    [InlineData("+cmd", "'+cmd")]
    [InlineData("'=1+1", "'=1+1")]
    [InlineData("''=1+1", "''=1+1")]
    [InlineData("a;=1+1", "\"a;=1+1\"")]
    [InlineData("-5", "-5")]
    [InlineData("'tis", "'tis")]
    public void CsvNeverHoldsAFormula(string id, string printed) =>
        Assert.StartsWith(printed + ",", Tool.Csv("price", BookOf(id)).Output.Split('\n')[1]);

    [Fact]
    public void TheColumnsEndInStatusAndMessage()
    {
        var (smiles, market) = (Tool.Sample("smiles.csv"), Tool.Sample("desk/monday"));
        var average = tool.SaveRows("asset_1=CRUDE strike=70 average_start=2027-03-01 average_end=2027-03-31");
        string[][] calls =
        [
            ["price", average, "--market", market],
            ["implied-correlation", Tool.Sample("spread-quotes.csv"), "--smiles", smiles, "--method", "atm"],
            ["ladder", smiles, smiles, "--asset-1", "CRUDE", "--asset-2", "SOUR", "--expiry", "0.5", "--correlation", "0.6"],
        ];
        Assert.All(calls, call => Assert.EndsWith(",status,message", Tool.Csv(call).Output.Split('\n')[0]));
    }

    [Theory]
    [InlineData("e\u0301", 1)]
    [InlineData("日本", 4)]
    [InlineData("😀", 2)]
    public void ATableLinesUpAfterTextOfAnyWidth(string id, int width)
    {
        var lines = Tool.Run("price", BookOf(id)).Output.Split('\n');
        Assert.Equal(lines[0].IndexOf("status", StringComparison.Ordinal), lines[2].Length - "ok".Length - id.Length + width);
    }

    [Fact]
    public void JsonKeepsTextAndHasNullForWhatDoesNotExist()
    {
        const string Id = "<script>\"\u001b[31m\\ é 日本 😀";
        var output = Tool.Run("price", BookOf(Id), "--format", "json").Output;
        var record = JsonDocument.Parse(output).RootElement.EnumerateArray().Single();
        Assert.Equal(Id, record.GetProperty("id").GetString());
        Assert.Equal(Black.Price(OptionType.Call, 100, 90, 0.2, 1), record.GetProperty("price").GetDouble());
        Assert.Equal(JsonValueKind.Null, record.GetProperty("a").ValueKind);
        Assert.DoesNotContain('<', output);
    }

    [Fact]
    public void TablesAndMessagesSpellOutControlCharacters()
    {
        var outcome = Tool.Run(
            "price", tool.Save("book.csv", "id,expiry,strike,forward_1,vol_1,\u001b[2Jx\n\"\u001b[31ma\nb\u202e\",1,90,\u0007,0.2\n"));
        Assert.Contains(@"\u001b[31ma\nb\u202e", outcome.Output);
        Assert.DoesNotContain(outcome.Output + outcome.Errors, c => char.IsControl(c) && c != '\n');
    }

    [Theory]
    [InlineData("json", "[]\n")]
    [InlineData("csv", "id,vol,status,message\n")]
    public void AFileWithoutRowsGivesNoRecords(string format, string expected) =>
        Assert.Equal(
            new(0, expected, ""), Tool.Run("implied-vol", tool.Save("quotes.csv", "expiry,forward,strike,price\n"), "--format", format));

    [Theory]
    [InlineData("book.csv")]
    [InlineData("three-legs.csv", "--greeks")]
    [InlineData("book.csv", "--greeks", "--totals")]
    public void TheSampleTableFitsTheScreen(string book, params string[] options)
    {
        var outcome = Tool.Run(["price", Tool.Sample(book), "--smiles", Tool.Sample("smiles.csv"), .. options]);
        Assert.Equal((0, ""), (outcome.ExitCode, outcome.Errors));
        Assert.All(outcome.Output.Split('\n'), line => Assert.InRange(line.Length, 0, 120));
    }

    [Fact]
    public void ALongTableKeepsTheDigitsAndColumnsOfLateRows()
    {
        var lines = Tool.Run("price", tool.Save("book.csv", Header + Rows(1200) + "tiny,1,300,100,0.2\nbad,1,90,100,x\n")).Output.TrimEnd()
            .Split('\n');
        Assert.Equal(2 + 1202, lines.Length);
        Assert.Contains("1.17e-7", lines[^2]);
        Assert.Contains("vol_1 is 'x'", lines[^1]);
    }

    [Fact]
    public void ALargeBookKeepsItsOrder()
    {
        var records = Tool.Csv("price", tool.Save("book.csv", Header + Rows(10_000))).Records;
        Assert.Equal(Enumerable.Range(0, 10_000).Select(i => $"{i}"), records.Select(record => record["id"]));
        Assert.Equal(Black.Price(OptionType.Call, 100, 50 + (9_999 % 70), 0.2, 1), records[^1].Number("price"));
    }

    [Fact]
    public void AnOutputFileHoldsWhatWouldBePrinted()
    {
        var (book, target) = (BookOf("é"), tool.Save("out.csv", "an older and much longer file" + new string('.', 500)));
        Assert.Equal(new(0, "", ""), Tool.Csv("price", book, "--out", target));
        Assert.Equal(Terminal.Utf8.GetBytes(Tool.Csv("price", book).Output), File.ReadAllBytes(target));
    }

    [Theory]
    [InlineData("out.csv", "csv")]
    [InlineData("OUT.JSON", "json")]
    [InlineData("out.txt", "table")]
    public void AnOutputFilesEndingSetsItsFormat(string name, string format)
    {
        Assert.Equal(new(0, "", ""), Tool.Run("price", BookOf("a"), "--out", tool.PathOf(name)));
        Assert.Equal(Tool.Run("price", BookOf("a"), "--format", format).Output, File.ReadAllText(tool.PathOf(name)));
    }

    [Fact]
    public void AWorkbookHoldsDatesAsDatesAndEmojiAsTheyAre()
    {
        var book = tool.Save("book.csv", "traded,note," + Header + "2027-03-19,📈,2027-03-20,1,90,100,0.2\n");
        Assert.Equal(0, Tool.Run("price", book, "--keep", "traded,note", "--out", tool.PathOf("out.xlsx")).ExitCode);

        using var archive = ZipFile.OpenRead(tool.PathOf("out.xlsx"));
        using var sheet = new StreamReader(archive.GetEntry("xl/worksheets/sheet1.xml").Open());
        var xml = sheet.ReadToEnd();
        Assert.All(["<v>46465</v>", ">📈<", ">2027-03-20<"], cell => Assert.Contains(cell, xml));
    }

    [Fact]
    public void AFailureHalfWayLeavesTheOldFileAndSaysSo()
    {
        var (book, target) = (tool.Save("book.csv", Header + Rows(9_000) + "\"broken"), tool.Save("out.csv", "old"));
        var outcome = Tool.Csv("price", book, "--out", target);
        Assert.Equal((2, "old", 2), (outcome.ExitCode, File.ReadAllText(target), Directory.GetFiles(tool.Folder).Length));
        Assert.Contains("line 9002", outcome.Errors);
        Assert.Contains("was not written", outcome.Errors);

        var printed = Tool.Csv("price", book);
        Assert.Contains("The output is incomplete", printed.Errors);
        Assert.EndsWith(",ok,\n", printed.Output);
    }

    [Fact]
    public void TheOutputMayNotReplaceAnInput()
    {
        var book = BookOf("a");
        Assert.Equal(2, Tool.Csv("price", book, "--out", Path.Join(tool.Folder, ".", "book.csv")).ExitCode);
        Assert.StartsWith(Header, File.ReadAllText(book));
    }

    [Fact]
    public void AnInterruptedRunLeavesNoFile()
    {
        using var errors = new StringWriter();
        var exitCode = Program.Run(
            ["price", BookOf("a"), "--out", tool.PathOf("out.txt")], Stream.Null, errors, new CancellationToken(canceled: true));
        Assert.Equal((130, 1), (exitCode, Directory.GetFiles(tool.Folder).Length));
        Assert.Contains("interrupted", errors.ToString());
    }

    [Fact]
    public async Task AClosedPipeEndsTheRunQuietly()
    {
        // The bad row at the end would make the exit code 1, if the tool went on to it.
        var book = tool.Save("book.csv", Header + Rows(50_000) + "bad,1,90,100,x\n");
        using var process = Process.Start(
            new ProcessStartInfo("dotnet", [typeof(Program).Assembly.Location, "price", book, "--format", "csv"])
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            });
        var cancellation = TestContext.Current.CancellationToken;
        Assert.StartsWith("id,", await process.StandardOutput.ReadLineAsync(cancellation));
        process.StandardOutput.Close();
        await process.WaitForExitAsync(cancellation);
        Assert.Equal(
            (OperatingSystem.IsWindows() ? 1 : 0, ""), (process.ExitCode, await process.StandardError.ReadToEndAsync(cancellation)));
    }

    [Theory]
    [InlineData("did you mean price?", "prize")]
    [InlineData("did you mean --greeks?", "price", "--greek", "BOOK")]
    [InlineData("Required argument", "price")]
    [InlineData("no such file", "price", "missing.csv")]
    [InlineData("--method is 'best', but must be one of atm", "price", "BOOK", "--method", "best")]
    [InlineData("--a is '0,5', but must be a number", "price", "BOOK", "--a", "0,5")]
    [InlineData("Give only one", "price", "BOOK", "--a", "1", "--method", "atm")]
    [InlineData("--as-of is '01/02/2027'", "price", "BOOK", "--as-of", "01/02/2027")]
    [InlineData("--encoding is 'klingon'", "price", "BOOK", "--encoding", "klingon")]
    [InlineData("its folder does not exist", "price", "BOOK", "--out", "no/such/folder.txt")]
    public void ABadCallExitsWithTwo(string reason, params string[] args)
    {
        var outcome = Tool.Run([.. args.Select(arg => arg == "BOOK" ? BookOf("a") : arg)]);
        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Output));
        Assert.Contains(reason, outcome.Errors);
    }

    [Theory]
    [InlineData("implied-correlation <BOOK>", "--help")]
    [InlineData("smile_expiry_i", "price", "--help")]
    [InlineData("--as-of", "implied-vol", "-h")]
    public void HelpListsCommandsOptionsAndColumns(string expected, params string[] args)
    {
        var outcome = Tool.Run(args);
        Assert.Equal(0, outcome.ExitCode);
        Assert.Contains(expected, outcome.Output);
    }

    public void Dispose() => tool.Dispose();

    private static string Rows(int count) => string.Concat(Enumerable.Range(0, count).Select(i => $"{i},1,{50 + (i % 70)},100,0.2\n"));

    private string BookOf(string id) => tool.Save("book.csv", $"{Header}\"{id.Replace("\"", "\"\"")}\",1,90,100,0.2\n");
}
