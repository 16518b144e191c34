namespace Pricing.Cli.Tests;

/// <summary>A large book's batches on several threads, whatever the machine's cores.</summary>
public sealed class RelayTests
{
    private const int Batches = 200, Failing = 57;

    private readonly List<int> written = [];

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(64)]
    public void EveryBatchIsWrittenOnceAndInOrder(int cores)
    {
        Run(cores, (_, _) => { }, TestContext.Current.CancellationToken);
        Assert.Equal(Enumerable.Range(0, Batches), written);
    }

    [Fact]
    public void ASlowBatchHoldsUpOnlyTheWritingAndOnlyAFewPileUp()
    {
        const int Furthest = WritingQueue.MostWaiting + 1;
        var cancellation = TestContext.Current.CancellationToken;
        using var othersAreAnswered = new ManualResetEventSlim();
        Run(cores: 2, HoldTheFirst, cancellation);
        Assert.Equal(Enumerable.Range(0, Batches), written);

        void HoldTheFirst(string stage, int batch)
        {
            if ((stage, batch) == ("answer", 0))
            {
                Assert.True(othersAreAnswered.Wait(TimeSpan.FromMinutes(1), cancellation), "The later batches waited for the first.");
            }
            else if ((stage, batch) == ("answer", Furthest))
            {
                othersAreAnswered.Set();
            }
            else if ((stage, batch) == ("read", Furthest + 1))
            {
                Assert.NotEmpty(written);
            }
        }
    }

    [Theory]
    [InlineData("read")]
    [InlineData("answer")]
    [InlineData("write")]
    public void TheFirstFailureIsThrownAfterTheBatchesBeforeIt(string failingStage)
    {
        var thrown = Assert.Throws<IOException>(() => Run(cores: 8, FailFromOneOn, TestContext.Current.CancellationToken));
        Assert.Equal($"batch {Failing}", thrown.Message);
        Assert.Equal(Enumerable.Range(0, Failing), written);

        void FailFromOneOn(string stage, int batch)
        {
            if (stage == failingStage && batch >= Failing)
            {
                throw new IOException($"batch {batch}");
            }
        }
    }

    [Fact]
    public void CancellationStopsTheReading()
    {
        using var source = new CancellationTokenSource();
        Assert.Throws<OperationCanceledException>(() => Run(cores: 8, CancelAtOne, source.Token));
        Assert.Equal(Enumerable.Range(0, Failing + 1), written);

        void CancelAtOne(string stage, int batch)
        {
            if ((stage, batch) == ("read", Failing))
            {
                source.Cancel();
            }
        }
    }

    private void Run(int cores, Action<string, int> before, CancellationToken cancellation)
    {
        using var batches = Enumerable.Range(0, Batches).Select(batch => new[] { At("read", batch) }).GetEnumerator();
        batches.MoveNext();
        new Relay<int[], int>(batches, batch => At("answer", batch[0]), batch => written.Add(At("write", batch)), cancellation).Run(cores);

        int At(string stage, int batch)
        {
            before(stage, batch);
            return batch;
        }
    }
}
