using System.ComponentModel;
using System.Reflection;
using System.Text;
using Pricing.Tests;

namespace Pricing.MarketData.Tests;

/// <summary>Runs the readers on files in a scratch folder that is removed afterwards.</summary>
/// <remarks>Settings are written as <c>asOf=2027-03-15 rate=0.05 map=strike=K</c>.</remarks>
internal sealed class Scratch : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("pricing-test-").FullName;

    /// <summary>The path of a file in the repository's samples/data.</summary>
    public static string Sample(string name) => Path.Join(Repository.Root, "samples", "data", name);

    public static Reading<Quote> QuotesIn(string path, string settings = "") => Read(settings, (options, stated) =>
        from smile in QuoteFile.Read(path, stated, options).Smiles
        from quote in smile.Quotes.Quotes
        select new Quote(
            smile.Asset, smile.Quotes.Expiry, smile.ExpiryDate, smile.Quotes.Forward, smile.DiscountFactor, quote.Strike, quote.Vol));

    /// <summary>Prices a book, on the market that a function reads or else on none.</summary>
    public static Reading<PricedRow> PricesIn(string path, string settings = "", Func<ReadOptions, Market> readMarket = null) =>
        Read(settings, (options, _) =>
        {
            var market = readMarket?.Invoke(options) ?? new Market(options.AsOf);
            return Book.Open(path, market, options).Select(row => PricedRow.Of(row, market));
        });

    public Reading<Quote> Quotes(string text, string settings = "") => QuotesIn(Save("quotes.csv", text), settings);

    public Reading<PricedRow> Prices(string text, string settings = "") => PricesIn(Save("book.csv", text), settings);

    public Reading<PricedRow> Prices(byte[] bytes, string settings = "") => PricesIn(Save("book.csv", bytes), settings);

    /// <summary>Saves a file and returns its path.</summary>
    public string Save(string name, string text) => Save(name, Encoding.UTF8.GetBytes(text));

    public string Save(string name, byte[] bytes)
    {
        var path = Path.Join(Folder, name);
        File.WriteAllBytes(path, bytes);
        return path;
    }

    /// <summary>Saves a book of one row, written as <c>expiry=1 strike=90</c>. Of two values for one column, the later holds.</summary>
    public string SaveRow(string row)
    {
        var cells = Pairs(row).Reverse().DistinctBy(cell => cell.Key).ToDictionary();
        return Save("book.csv", $"{string.Join(',', cells.Keys)}\n{string.Join(',', cells.Values)}\n");
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);

    private static IEnumerable<KeyValuePair<string, string>> Pairs(string text) =>
        from pair in text.Split(' ', StringSplitOptions.RemoveEmptyEntries)
        select KeyValuePair.Create(pair.Split('=', 2)[0], pair.Split('=', 2)[1]);

    private static Reading<T> Read<T>(string settings, Func<ReadOptions, QuoteOptions, IEnumerable<T>> read)
    {
        List<string> notes = [];
        var isMap = Pairs(settings).ToLookup(setting => setting.Key == "map");
        var options = new ReadOptions(onNote: notes.Add).WithMap(isMap[true].SelectMany(setting => Pairs(setting.Value)));
        var stated = new QuoteOptions();
        foreach (var (name, text) in isMap[false])
        {
            var owner = PropertyOf(options, name) is null ? stated : (object)options;
            var property = PropertyOf(owner, name);
            var converter = TypeDescriptor.GetConverter(property.PropertyType);
            property.SetValue(owner, name == "encoding" ? UserText.EncodingNamed(text) : converter.ConvertFromInvariantString(text));
        }

        try
        {
            return new([.. read(options, stated)], notes, refusal: null);
        }
        catch (InputException refusal)
        {
            return new([], notes, refusal.Message);
        }
    }

    private static PropertyInfo PropertyOf(object owner, string name) =>
        owner.GetType().GetProperty(name, BindingFlags.Public | BindingFlags.Instance | BindingFlags.IgnoreCase);
}
