using System.Text;
using Pricing.MarketData;

namespace Pricing.Properties;

/// <summary>Whatever one of a market's files holds, the market is read or is refused with a reason.</summary>
public sealed class MarketFolderLaws
{
    private static readonly Dictionary<string, string> Files = new()
    {
        ["curves"] = "as_of,asset,contract,forward,last_trade,vol_decay\n2027-01-04,oil,M27,80,2027-05-20,0.3\n"
            + "2027-01-04,oil,2027-12,78,2027-11-19,0.3\n",
        ["rates"] = "expiry,rate\n3M,4%\n1Y,0.035\n",
        ["smiles"] = "asset,contract,expiry,strike,vol\noil,M27,2027-05-17,70,0.34\noil,M27,2027-05-17,90,0.3\noil,Z27,2027-11-16,78,28%\n",
        ["correlations"] = "asset_1,contract_1,asset_2,contract_2,expiry,correlation\noil,,oil,,3M,0.97\noil,M27,oil,Z27,1Y,95%\n",
        ["fixings"] = "asset,date,price\noil,2026-12-30,79.5\noil,31 Dec 2026,80.1\n",
        ["holidays"] = "date,asset\n2027-01-18,\n2027-02-15,oil\n",
        ["marks"] = "type,expiry,strike,asset_1,contract_1,asset_2,contract_2,bid,ask\ncall,2027-05-17,2,oil,M27,oil,Z27,1.6,1.7\n",
    };

    public static TheoryData<string> Names => [.. Files.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void ASpreadsheetsSpellingsGiveTheSameMarket(string name)
    {
        var lines = Files[name].Replace(',', ';').Replace('.', ',').Split('\n');
        var saved = $"Our market\r\n\r\n{lines[0].ToUpperInvariant().Replace('_', ' ')}\r\n{string.Join("\r\n", lines[1..])}";

        Assert.Equal(Read(name, Encoding.UTF8.GetBytes(Files[name])), Read(name, [0xFF, 0xFE, .. Encoding.Unicode.GetBytes(saved)]));
    }

    [Fact]
    public void ADamagedFileIsAnsweredOrRefused() => Answers.OrRefusals(
        Gen.Elements(Files.ToArray()).SelectMany(file => ReaderLaws.Damaged(file.Value).Generator, (file, bytes) => (file.Key, bytes))
            .ToArbitrary(),
        cases: 1500,
        damaged => Read(damaged.Key, damaged.bytes).AsOf is null or { Year: >= 1800 and < 2300 },
        file: ".csv");

    private static Market Read(string name, byte[] bytes)
    {
        var folder = Directory.CreateTempSubdirectory("pricing-law-");
        try
        {
            foreach (var (each, text) in Files)
            {
                File.WriteAllBytes(Path.Join(folder.FullName, each + ".csv"), each == name ? bytes : Encoding.UTF8.GetBytes(text));
            }

            return MarketFiles.Read(folder.FullName);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
