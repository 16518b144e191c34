namespace Pricing.Cli.Tests;

/// <summary>A large book's batches on several threads.</summary>
public sealed class PipelineTests
{
    private const int Batches = 200, Failing = 57;

    private readonly List<int> written = [];

    [Fact]
    public void EveryBatchIsWrittenOnceAndInOrder()
    {
        Run((_, _) => { }, TestContext.Current.CancellationToken);
        Assert.Equal(Enumerable.Range(0, Batches), written);
    }

    [Fact]
    public void ASlowBatchHoldsUpOnlyTheWritingAndOnlyAFewPileUp()
    {
        var furthest = Pipeline.MostBatches - 1;
        var cancellation = TestContext.Current.CancellationToken;
        using var othersAreAnswered = new ManualResetEventSlim();
        Run(HoldTheFirst, cancellation);
        Assert.Equal(Enumerable.Range(0, Batches), written);

        void HoldTheFirst(string stage, int batch)
        {
            if ((stage, batch) == ("answer", 0))
            {
                Assert.True(othersAreAnswered.Wait(TimeSpan.FromMinutes(1), cancellation), "The later batches waited for the first.");
            }
            else if ((stage, batch) == ("answer", furthest))
            {
                othersAreAnswered.Set();
            }
            else if ((stage, batch) == ("read", furthest + 1))
            {
                Assert.NotEmpty(written);
            }
        }
    }

    [Theory]
    [InlineData("read")]
    [InlineData("answer")]
    [InlineData("write")]
    public void AFailureIsThrownAfterTheBatchesBeforeIt(string failingStage)
    {
        var thrown = Assert.Throws<IOException>(() => Run(FailAtOne, TestContext.Current.CancellationToken));
        Assert.Equal($"batch {Failing}", thrown.Message);
        Assert.Equal(Enumerable.Range(0, Failing), written);

        void FailAtOne(string stage, int batch)
        {
            if (stage == failingStage && batch == Failing)
            {
                throw new IOException($"batch {batch}");
            }
        }
    }

    [Fact]
    public void CancellationStopsTheReading()
    {
        using var source = new CancellationTokenSource();
        Assert.ThrowsAny<OperationCanceledException>(() => Run(CancelAtOne, source.Token));
        Assert.InRange(written.Count, Failing, Failing + 1);
        Assert.Equal(Enumerable.Range(0, written.Count), written);

        void CancelAtOne(string stage, int batch)
        {
            Assert.InRange(batch, 0, Failing);
            if ((stage, batch) == ("read", Failing))
            {
                source.Cancel();
            }
        }
    }

    private void Run(Action<string, int> before, CancellationToken cancellation)
    {
        using var batches = Enumerable.Range(0, Batches).Select(batch => At("read", batch)).GetEnumerator();
        batches.MoveNext();
        Pipeline.Stream(batches, batch => At("answer", batch), batch => written.Add(At("write", batch)), cancellation);

        int At(string stage, int batch)
        {
            before(stage, batch);
            return batch;
        }
    }
}
