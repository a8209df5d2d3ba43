using EdgeController.Community.Billing;
using EdgeController.Community.Protocol;

namespace EdgeController.Community.Tests;

public class SettlementTests
{
    [Fact]
    public void Surplus_IsSharedProRata_AndTheRestIsLeftToTheGrid()
    {
        SlotBill bill = Settlement.Settle([Home("a", -2), Home("b", 1), Home("c", 3)], 0.20m, fee: 0.01m);

        Entry[] expected =
        [
            new("a", -2000, -0.4m, 0.2m), new("b", 500, 0.105m, 0.045m), new("c", 1500, 0.315m, 0.135m),
            new("(fees)", 0, -0.02m, 0),
        ];
        Assert.Equal(expected, bill.Entries);
        Assert.Equal(2000, bill.NetWh);
    }

    [Fact]
    public void Home_StaysOut_IfTheGridTreatsItBetterOrItsPricesAreUnknown()
    {
        BilledReading[] homes =
        [
            Home("a", -2), Home("b", -2, exportPrice: 0.25),
            Home("c", 1), Home("d", 1, importPrice: 0.205), Home("e", 1, importPrice: null),
        ];

        Assert.Equal(
            [-1000, 0, 1000, 0, 0, 0], Settlement.Settle(homes, 0.20m, fee: 0.01m).Entries.Select(entry => entry.SharedWh));
    }

    [Fact]
    public void Home_DoesNotTradeWithItself()
    {
        BilledReading both = BilledReading.Of("a", new SlotReading(Street.Noon, 1, 1.5, 0.3, 0.1));

        Assert.Equal([-500, 500], Settlement.Settle([both, Home("b", 2)], 0.2m, 0).Entries.Select(entry => entry.SharedWh));
    }

    [Fact]
    public void Bill_SumsToZeroExactly_AndCostsNoHomeMoreThanTheGrid_ForAnyReadings()
    {
        var random = new Random(4);
        long tradedWh = 0;
        for (int trial = 0; trial < 2000; trial++)
        {
            BilledReading[] homes = [.. Enumerable.Range(0, random.Next(1, 30)).Select(index =>
                Home($"h{index:00}", Between(-3, 3) * random.Next(3), Between(-0.1, 0.6), Between(-0.2, 0.3)))];
            decimal fee = Settlement.Price(random.Next(2) * Between(0, 0.05));

            SlotBill bill = Settlement.Settle(homes, trial % 2 == 0 ? null : Settlement.Price(Between(-0.1, 0.4)), fee);

            Assert.Equal(0, bill.Entries.Sum(entry => entry.SharedWh));
            Assert.Equal(0, bill.Entries.Sum(entry => entry.Amount));
            Assert.Equal(0, bill.Entries.Sum(entry => LedgerFile.ToNano(entry.Amount)));
            foreach ((BilledReading home, Entry entry) in homes.Zip(bill.Entries))
            {
                Assert.InRange(entry.SharedWh, Math.Min(home.NetWh, 0), Math.Max(home.NetWh, 0));
                Assert.True(entry.Amount <= entry.SharedWh / 1000m * (entry.SharedWh > 0 ? home.ImportPrice : home.ExportPrice));
                tradedWh += Math.Abs(entry.SharedWh);
            }
        }

        Assert.True(tradedWh > 1_000_000);

        double Between(double low, double high) => low + (random.NextDouble() * (high - low));
    }

    internal static BilledReading Home(string name, double netKwh, double? importPrice = 0.30, double exportPrice = 0.10) =>
        BilledReading.Of(name, new SlotReading(Street.Noon, Math.Max(netKwh, 0), Math.Max(-netKwh, 0), importPrice, exportPrice));
}
